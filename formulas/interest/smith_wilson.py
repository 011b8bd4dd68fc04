"""The Smith-Wilson curve: through given spot rates, and on to an ultimate forward rate.

The price at time t is that at the ultimate rate, times 1 plus a weighted sum of kernels, one for
each term. The weights solve a linear system whose matrix is symmetric and positive definite, by
Cholesky's method. Rows and columns count the terms from 0.
"""

from lifecells import Input, Required, exp, sqrt

spot_rates = Input("Yearly spot rates", unit="rate", by="term", gaps=True, low=-0.5, high=1)
ufr = Input("Ultimate forward rate, compounded yearly", unit="rate", low=-0.05, high=0.2)
alpha = Input("Speed of convergence to the ultimate forward rate", low=0.01, high=2)

liquid_terms = Required("The terms of the spot rates that the curve must return, in rising order")


def term_count() -> int:
    """Number of terms fitted."""
    return len(liquid_terms())


def liquid_term(i: int) -> int:
    """The term in place i."""
    return liquid_terms()[i]


def kernel(time: float, u: int) -> float:
    """Wilson's function of a time and a term, without its discounting at the ultimate rate."""
    near, far = exp(-alpha() * abs(time - u)), exp(-alpha() * (time + u))
    return alpha() * min(time, u) - (near - far) / 2


def excess_price(i: int) -> float:
    """Share by which the price for the term in place i exceeds that at the ultimate rate."""
    return ((1 + ufr()) / (1 + spot_rates(liquid_term(i)))) ** liquid_term(i) - 1


def cholesky(i: int, j: int) -> float:
    """Entry of the lower triangle L, for which L times its transpose is the matrix of kernels."""
    known = sum(cholesky(i, k) * cholesky(j, k) for k in range(j))
    rest = kernel(liquid_term(i), liquid_term(j)) - known
    return sqrt(rest) if i == j else rest / cholesky(j, j)


def half_solved(i: int) -> float:
    """Entry of the vector that L turns into the excess prices."""
    known = sum(cholesky(i, k) * half_solved(k) for k in range(i))
    return (excess_price(i) - known) / cholesky(i, i)


def kernel_weight(i: int) -> float:
    """Weight of the kernel of the term in place i."""
    known = sum(cholesky(k, i) * kernel_weight(k) for k in range(i + 1, term_count()))
    return (half_solved(i) - known) / cholesky(i, i)


def smith_wilson_price(time: float) -> float:
    """Value at time 0 of 1 paid at this time."""
    excess = sum(kernel_weight(i) * kernel(time, liquid_term(i)) for i in range(term_count()))
    if excess <= -1:
        raise ValueError("the Smith-Wilson price is not positive: raise alpha, or check the rates")
    return (1 + excess) / (1 + ufr()) ** time
