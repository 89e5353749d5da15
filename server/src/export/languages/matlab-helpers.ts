export const MATLAB_HELPERS = {
  binomial: `function value = binomial(n, k)
    if k ~= floor(k)
        value = gamma(n + 1) / gamma(k + 1) / gamma(n - k + 1);
    else
        value = (k >= 0) * prod((n - (0:k - 1)) ./ (1:k));
    end
end`,

  bernstein: `function value = bernstein(n, k, t)
    value = 0;
    if k >= 0 && k <= n
        value = binomial(n, k) * t^k * (1 - t)^(n - k);
    end
end`,

  chebyshev: `function value = chebyshev(degree, t)
    previous = t;
    value = 1;
    for n = 1:degree
        next = 2 * t * value - previous;
        previous = value;
        value = next;
    end
end`,

  gegenbauer: `% Gegenbauer's polynomial for lambda = weight / 2, scaled to be 1 at t = 1.
function value = gegenbauer(degree, weight, t)
    previous = 0;
    value = 1;
    for n = 0:degree - 1
        next = t * value + n / (n + weight) * (t * value - previous);
        previous = value;
        value = next;
    end
end`,

  legendre_p: `function value = legendre_p(degree, t)
    value = gegenbauer(degree, 1, t);
end`,

  bspline_span: `function span = bspline_span(spans, u)
    span = min(max(floor(u), 0), spans - 1);
end`,

  bspline_basis: `% A B-spline on the clamped knots 0, 1, ..., spans, or its derivative of some order (Cox and de Boor).
function value = bspline_basis(degree, spans, place, order, u)
    span = bspline_span(spans, u);
    value = double(place >= span && place <= span + degree && order <= degree);
    if value == 0 || degree == 0
        return
    end
    knots = min(max(place + [-degree, 0, 1 - degree, 1], 0), spans);
    lower = max(order - 1, 0);
    left = bspline_basis(degree - 1, spans, place - 1, lower, u) / max(knots(2) - knots(1), 1);
    right = bspline_basis(degree - 1, spans, place, lower, u) / max(knots(4) - knots(3), 1);
    if order > 0
        value = degree * (left - right);
    else
        value = (u - knots(1)) * left + (knots(4) - u) * right;
    end
end`,
};
