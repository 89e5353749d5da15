export const C_HELPERS = {
  pi: "static const double pi = 3.141592653589793;",

  sign: `static double sign(double x)
{
    return (x > 0) - (x < 0);
}`,

  mod: `// The remainder, with the sign of b.
static double mod(double a, double b)
{
    return a - b * floor(a / b);
}`,

  binomial: `static double binomial(double n, double k)
{
    if (k != floor(k))
        return tgamma(n + 1) / tgamma(k + 1) / tgamma(n - k + 1);
    double product = k >= 0;
    for (int j = 0; j < k; j++)
        product = product * (n - j) / (j + 1);
    return product;
}`,

  bernstein: `static double bernstein(int n, int k, double t)
{
    return k < 0 || k > n ? 0 : binomial(n, k) * pow(t, k) * pow(1 - t, n - k);
}`,

  chebyshev: `static double chebyshev(int degree, double t)
{
    double previous = t, value = 1;
    for (int n = 0; n < degree; n++) {
        double next = 2 * t * value - previous;
        previous = value;
        value = next;
    }
    return value;
}`,

  gegenbauer: `// Gegenbauer's polynomial for lambda = weight / 2, scaled to be 1 at t = 1.
static double gegenbauer(int degree, double weight, double t)
{
    double previous = 0, value = 1;
    for (int n = 0; n < degree; n++) {
        double next = t * value + n / (n + weight) * (t * value - previous);
        previous = value;
        value = next;
    }
    return value;
}`,

  legendre: `static double legendre(int degree, double t)
{
    return gegenbauer(degree, 1, t);
}`,

  bspline_span: `static int bspline_span(int spans, double u)
{
    return (int)fmin(fmax(floor(u), 0), spans - 1);
}`,

  bspline_basis: `// A B-spline on the clamped knots 0, 1, ..., spans, or its derivative of some order (Cox and de Boor).
static double bspline_basis(int degree, int spans, int place, int order, double u)
{
    int span = bspline_span(spans, u), lower = order > 0 ? order - 1 : 0;
    if (place < span || place > span + degree || order > degree)
        return 0;
    if (degree == 0)
        return 1;
    double a = fmax(place - degree, 0), b = fmin(place, spans);
    double c = fmax(place - degree + 1, 0), d = fmin(place + 1, spans);
    double left = b > a ? bspline_basis(degree - 1, spans, place - 1, lower, u) / (b - a) : 0;
    double right = d > c ? bspline_basis(degree - 1, spans, place, lower, u) / (d - c) : 0;
    return order > 0 ? degree * (left - right) : (u - a) * left + (d - u) * right;
}`,

  besselj: `// Bessel's integral, by the midpoint rule.
static double besselj(int n, double x)
{
    double points = ceil(fabs(x) + fabs((double)n)) + 32, sum = 0;
    for (int j = 0; j < points; j++) {
        double angle = 3.141592653589793 * (j + 0.5) / points;
        sum += cos(n * angle - x * sin(angle));
    }
    return sum / points;
}`,

  besseli: `// By its power series.
static double besseli(int n, double x)
{
    double term = 1, sum = 0;
    n = n < 0 ? -n : n;
    for (int j = 1; j <= n; j++)
        term *= x / 2 / j;
    for (int j = 1; fabs(term) > 1e-17 * fabs(sum); j++) {
        sum += term;
        term *= x * x / 4 / j / (j + n);
    }
    return sum;
}`,
};
