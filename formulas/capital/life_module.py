"""Technical provisions and life underwriting capital, from typed figures or from a book.

The losses come from one of three sources: capital by risk, shocked cash flows, or a file of
policies whose space inherits capital/policy_shocks.py.
"""

from formulas.capital.aggregation import is_shock, life_SCR
from formulas.capital.risk_margin import risk_margin
from formulas.capital.typed_cash_flows import (
    claims,
    has_cash_flows,
    has_shocked_cash_flows,
    typed_BEL,
    typed_loss,
    typed_outgo_value,
)
from lifecells import Input, keys

book = Input("Policies in force at the valuation date", policies="Policy")
capital = Input("Capital for each risk", by=("time", "risk"), low=0, optional=True, gaps=True)
run_off = Input("What later capital is in proportion to", by="time", low=0, optional=True)


def book_terms() -> list[int]:
    """The terms of the book's policies. With no book there are none, and no total is needed."""
    return sorted({p.term() for p in book()})


def policies_running(t: int) -> float:
    """Number of the book's policies whose cover runs beyond time t."""
    return sum(1.0 for p in book() if p.is_running(t))


def source() -> str:
    """Where the losses come from: capital, cash_flows or book."""
    has_capital, has_book = len(keys(capital)) > 0, len(book_terms()) > 0
    if has_cash_flows() and has_book:
        raise ValueError("give cash_flows or a book, not both")
    if has_capital and (has_book or has_shocked_cash_flows()):
        raise ValueError("capital is given too; set capital=none to have it worked out")
    if any(not is_shock(key[1]) for key in keys(capital)):
        raise ValueError("capital has a name that is neither a life risk nor a lapse shock")
    if any(key[0] < 0 for key in keys(capital)):
        raise ValueError("capital has a time before 0")
    if has_capital:
        return "capital"
    if not has_book and not has_shocked_cash_flows():
        raise ValueError("give capital, cash_flows with shocked runs, or a book with policies")
    return "book" if has_book else "cash_flows"


def is_scaled() -> bool:
    """Whether later losses are scaled from those of time 0, and not given or projected."""
    if len(keys(run_off)) == 0:
        return source() == "cash_flows"
    if any(key[0] > 0 for key in keys(capital)):
        raise ValueError("with run_off, capital must be given for time 0 only")
    return True


def last_time() -> int:
    """The last time at which capital may be held."""
    if len(keys(run_off)) > 0:
        return max(keys(run_off))
    if source() == "book":
        return max(t for t in range(150) if t == 0 or policies_running(t) > 0)
    if source() == "capital":
        return max(key[0] for key in keys(capital))
    return max(max(key[2] for key in keys(claims) if key[1] == "base") - 1, 0)


def run_off_share(t: int) -> float:
    """Losses at time t as a share of those at time 0, where they are scaled."""
    if len(keys(run_off)) == 0:
        if typed_outgo_value(0) == 0:
            raise ValueError("give run_off, since the base runs have no claims or expenses")
        return typed_outgo_value(t) / typed_outgo_value(0)
    if run_off(0) == 0:
        raise ValueError("run_off must be above nil at time 0")
    return run_off(t) / run_off(0)


def book_loss(shock: str, t: int) -> float:
    """Loss of the book under a shock at time t."""
    return sum(p.policy_loss(shock, t) for p in book())


def loss(shock: str, t: int) -> float:
    """Loss of own funds under a shock at time t."""
    if is_scaled() and t > 0:
        return loss(shock, 0) * run_off_share(t)
    if source() == "capital":
        return capital(t, shock) if any(key[1] == shock for key in keys(capital)) else 0.0
    if source() == "cash_flows":
        return typed_loss(shock)
    return 0.0 if shock in ("disability", "revision", "lapse") else book_loss(shock, t)


SCR = life_SCR


def has_best_estimate() -> bool:
    """Whether there are cash flows or policies to value."""
    return source() == "book" or has_cash_flows()


def best_estimate() -> float | str:
    """Best estimate liability at the valuation date."""
    if source() == "book":
        return sum(p.BEL(0) for p in book())
    return typed_BEL() if has_best_estimate() else "no cash flows"


def technical_provisions() -> float | str:
    """The best estimate and the risk margin."""
    return float(best_estimate()) + risk_margin(0) if has_best_estimate() else "no cash flows"
