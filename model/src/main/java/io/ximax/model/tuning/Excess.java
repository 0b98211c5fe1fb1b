package io.ximax.model.tuning;

/** How far one system is from what is asked of it, which is negative while it has that. */
interface Excess {
  /** That of a system whose modes cannot be found, or that has no peak gain. */
  Excess UNSTABLE =
      new Excess() {
        @Override
        public double value() {
          return Double.POSITIVE_INFINITY;
        }

        @Override
        public double change(Condition other) {
          return 0;
        }

        @Override
        public double[] gradient() {
          return new double[0];
        }
      };

  double value();

  /** To first order, what it gains in a condition that is near its own. */
  double change(Condition other);

  /** Its derivative by each gain and then each scaling. Those that are left off are 0. */
  double[] gradient();
}
