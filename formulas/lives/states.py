"""The chance of each state of a Markov chain that moves once a year.

A policy is in force in the live states. Any other state ends it, and is never left.
"""

from lifecells import Required

live_states = Required("The states in which the policy is in force")
opening_state = Required("The state at time 0")
move = Required("Chance of a move in year t", unit="rate", by=("t", "start", "end"))


def chance(t: int, state: str) -> float:
    """Chance of being in a state at time t."""
    if t == 0:
        return 1.0 if state == opening_state() else 0.0
    arriving = sum(chance(t - 1, start) * move(t, start, state) for start in live_states())
    return arriving if state in live_states() else arriving + chance(t - 1, state)
