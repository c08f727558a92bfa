namespace ChaosOpt.Numerics;
internal static class PortableMath
{
    public static double Exp(double x) => Math.Exp(x);
    public static double Log(double x) => Math.Log(x);
    public static double Pow(double x, double y) => Math.Pow(x, y);
}
