package io.ximax.model.response;

import io.ximax.model.frequency.Symbols;
import io.ximax.model.system.TimeBase;
import io.ximax.work.Work;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.apache.commons.math3.complex.Complex;

/**
 * The step response of a stable transfer function, by the Fourier series of its damped image
 * (Dubner and Abate 1968). So a delay is never approximated. Hann's window keeps a jump from
 * ringing.
 */
final class StepResponse {
  private static final int POINTS = 200;
  private static final int HARMONICS = 1024;

  /**
   * The period of the series is so many times the last time, and later periods are damped by
   * exp(−this).
   */
  private static final int PERIODS = 3;

  private static final double DAMPING = 8;

  private StepResponse() {}

  /** From 0 to about some end. In discrete time they are whole periods. */
  static double[] times(double end, TimeBase time) {
    double step =
        time.isDiscrete() ? time.period() * Math.ceil(end / time.period() / POINTS) : end / POINTS;
    return IntStream.rangeClosed(0, (int) Math.ceil(end / step - 1e-9))
        .mapToDouble(k -> k * step)
        .toArray();
  }

  static double[] of(UnaryOperator<Complex> transfer, double[] times, TimeBase time) {
    double span = PERIODS * times[times.length - 1];
    // With an odd number of samples in a period, so many harmonics give a sampled response exactly.
    double needed =
        time.isDiscrete() ? Math.ceil(span / time.period() / 2) : Double.POSITIVE_INFINITY;
    double period = time.isDiscrete() ? (2 * needed + 1) * time.period() : span;
    double[] values = new double[times.length];
    for (int k = 0; k <= Math.min(needed, HARMONICS); k++) {
      Work.check();
      Complex s = new Complex(DAMPING, 2 * Math.PI * k).divide(period);
      Complex lambda = time.isDiscrete() ? exp(s, time.period()) : s;
      Complex step =
          time.isDiscrete()
              ? lambda.divide(lambda.subtract(1)).multiply(time.period())
              : s.reciprocal();
      double window = needed <= HARMONICS ? 1 : 0.5 + 0.5 * StrictMath.cos(Math.PI * k / HARMONICS);
      Complex term =
          transfer.apply(lambda).multiply(step).multiply((k == 0 ? 1 : 2) * window / period);
      Complex turn = exp(s, times[1]);
      for (int j = 0; j < times.length; j++, term = term.multiply(turn)) {
        values[j] += term.getReal();
      }
    }
    return values;
  }

  private static Complex exp(Complex s, double time) {
    return Symbols.lag(-s.getImaginary() * time).multiply(StrictMath.exp(s.getReal() * time));
  }
}
