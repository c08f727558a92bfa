namespace ChaosOpt.Numerics;

/// <summary>Student's t distribution.</summary>
internal static class StudentT
{
    private const double Normal = 1.959963984540054;

    /// <summary>Past this many degrees of freedom, the series in their inverse is right to 13 digits.</summary>
    private const int Many = 500;

    /// <summary>The 97.5% quantile: how many standard errors a 95% interval reaches to either side.</summary>
    public static double Reach95(int degrees)
    {
        if (degrees > Many)
        {
            const double Z = Normal * Normal;
            double r = 1.0 / degrees, sum = ((((((((79 * Z) + 776) * Z) + 1482) * Z) - 1920) * Z) - 945) / 92160;
            sum = (sum * r) + (((((((3 * Z) + 19) * Z) + 17) * Z) - 15) / 384);
            sum = (sum * r) + (((((5 * Z) + 16) * Z) + 3) / 96);
            return Normal * (1 + (((sum * r) + ((Z + 1) / 4)) * r));
        }

        (double low, double high) = (Normal, 13);
        for (int halving = 0; halving < 56; halving++)
        {
            double middle = (low + high) / 2;
            (low, high) = Within(middle, degrees) < 0.95 ? (middle, high) : (low, middle);
        }

        return high;
    }

    /// <summary>The probability of a value between −t and t, which is a finite sum.</summary>
    private static double Within(double t, int degrees)
    {
        double cosSquared = degrees / (degrees + (t * t)), sin = t / Math.Sqrt(degrees + (t * t));
        bool isOdd = degrees % 2 == 1;
        (double sum, double term) = (0, isOdd ? Math.Sqrt(cosSquared) : 1);
        for (int k = isOdd ? 3 : 2; k <= degrees; k += 2)
        {
            (sum, term) = (sum + term, term * cosSquared * (k - 1) / k);
        }

        return isOdd ? 2 / Math.PI * (PortableMath.Atan(t / Math.Sqrt(degrees)) + (sin * sum)) : sin * sum;
    }
}
