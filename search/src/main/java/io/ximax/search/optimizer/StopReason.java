package io.ximax.search.optimizer;

/** Why a search ended. Where its tracks differ, the one that comes last here is given. */
public enum StopReason {
  CONVERGED,
  EVALUATIONS,
  TIME,
  INTERRUPTED
}
