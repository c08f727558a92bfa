namespace ChaosOpt.Numerics;

/// <summary>
/// Takes the place of <see cref="Math"/>'s elementary functions, whose last bit depends on the processor and the
/// operating system. These need only IEEE's basic operations. Each is one lane of the vector function that it calls.
/// </summary>
internal static class PortableMath
{
    public static double Exp(double x) => Exponentials.Exp(new(x))[0];

    public static double Log(double x) => Exponentials.Log(new(x))[0];

    public static double Log2(double x) => Exponentials.Log2(new(x))[0];

    public static double Log10(double x) => Exponentials.Log10(new(x))[0];

    public static double Pow(double x, double y) => Exponentials.Pow(new(x), new(y))[0];

    public static double Cbrt(double x) => Exponentials.Cbrt(new(x))[0];

    public static double Sinh(double x) => Exponentials.Sinh(new(x))[0];

    public static double Cosh(double x) => Exponentials.Cosh(new(x))[0];

    public static double Tanh(double x) => Exponentials.Tanh(new(x))[0];

    public static double Sin(double x) => Trigonometry.Sin(new(x))[0];

    public static double Cos(double x) => Trigonometry.Cos(new(x))[0];

    public static double Tan(double x) => Trigonometry.Tan(new(x))[0];

    public static double Asin(double x) => Trigonometry.Asin(new(x))[0];

    public static double Acos(double x) => Trigonometry.Acos(new(x))[0];

    public static double Atan(double x) => Trigonometry.Atan(new(x))[0];

    public static double Atan2(double y, double x) => Trigonometry.Atan2(new(y), new(x))[0];

    public static double Hypot(double x, double y) => LaneMath.Hypot(new(x), new(y))[0];

    /// <summary><see cref="double.Lerp"/> fuses its multiplication and addition where the processor can.</summary>
    public static double Lerp(double from, double to, double share) => (from * (1 - share)) + (to * share);
}
