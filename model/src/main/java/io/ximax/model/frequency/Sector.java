package io.ximax.model.frequency;

import io.ximax.model.certificate.subject.Enclosure;
import io.ximax.model.certificate.subject.Region;
import java.util.Optional;
import org.apache.commons.math3.complex.Complex;

/**
 * The values that one block takes on a cell, as the rows p = pw · w + pz · z and q = qw · w + qz ·
 * z, for which they have Re p* q ≥ 0.
 *
 * @param centre one of those values
 * @param enclosure what a certificate says of a block that is not real
 */
record Sector(
    Complex pw, Complex pz, Complex qw, Complex qz, Complex centre, Optional<Enclosure> enclosure) {
  /**
   * An arc spans no more than this, and a disc that is not the whole one no more than this share of
   * it.
   */
  private static final double WIDEST = 3.9;

  private static final double LARGEST = 0.9;

  /** What rounding may take from a lag or a gain. */
  private static final double ROUNDING = 1e-13;

  static Sector real(double low, double high, double centre) {
    return new Sector(
        Complex.ONE,
        new Complex(-low),
        Complex.ONE.negate(),
        new Complex(high),
        new Complex(centre),
        Optional.empty());
  }

  private static Sector disc(Complex centre, double radius) {
    return new Sector(
        Complex.ONE,
        centre.negate().add(radius),
        Complex.ONE.negate(),
        centre.add(radius),
        centre,
        Optional.of(new Enclosure.Disc(centre.getReal(), centre.getImaginary(), radius)));
  }

  /** Takes the box, and the lowest and the highest frequency. */
  static Sector of(Symbols symbols, int axis, Region box, Band band, double decay) {
    double low = box.low()[axis];
    double high = box.high()[axis];
    return switch (symbols.uncertainty().kindOf(axis)) {
      case REAL -> real(low, high, low + 0.5 * (high - low));
      case DYNAMIC -> disc(Complex.ZERO, symbols.gain(axis, box.high()[0]) * (1 + ROUNDING));
      case PHASE -> lags(low, high, 1, 1);
      case DELAY -> {
        double shortest = symbols.delay(axis, low);
        double longest = symbols.delay(axis, high);
        yield lags(
            band.from() * shortest,
            band.to() * Math.max(longest, Double.MIN_NORMAL),
            StrictMath.exp(decay * shortest),
            StrictMath.exp(decay * longest) * (decay > 0 ? 1 + ROUNDING : 1));
      }
    };
  }

  /**
   * The numbers ρ exp(−jθ) − 1 between two lags and two gains, with room for an approximant's lag.
   */
  private static Sector lags(double first, double last, double least, double most) {
    double size = Math.max(Math.abs(first), Math.abs(last));
    double room = FrequencyProver.LAG_ROOM * Math.min(1, size) + ROUNDING * (1 + size);
    double span = last - first + 2 * room;
    if (most == 1 && span < WIDEST) {
      Complex from = Symbols.lag(-(first - room) / 2);
      Complex to = Symbols.lag(-(last + room) / 2);
      return new Sector(
          from,
          new Complex(0, 2 * from.getImaginary()),
          to.negate(),
          new Complex(0, -2 * to.getImaginary()),
          Symbols.lag((first + last) / 2).subtract(1),
          Optional.of(
              new Enclosure.Arc(
                  from.getReal(), from.getImaginary(), to.getReal(), to.getImaginary())));
    }
    double radius = (most - least + most * span) / 2 + ROUNDING * most;
    return radius < LARGEST * most
        ? disc(Symbols.lag((first + last) / 2).multiply((least + most) / 2).subtract(1), radius)
        : disc(Complex.ONE.negate(), most * (1 + ROUNDING));
  }

  /** The same about another value. */
  Sector at(Complex value) {
    return new Sector(pw, pz, qw, qz, value, enclosure);
  }

  boolean isDisc() {
    return enclosure.orElse(null) instanceof Enclosure.Disc;
  }

  /** The value w/z that best explains some rows, given the sums of |p|², of p q̄ and of |q|². */
  Complex value(double pp, Complex pq, double qq) {
    Complex zp = qw.negate();
    Complex across =
        qz.multiply(zp.conjugate())
            .multiply(pp)
            .add(qz.multiply(pw.conjugate()).multiply(pq))
            .subtract(pz.multiply(zp.conjugate()).multiply(pq.conjugate()))
            .subtract(pz.multiply(pw.conjugate()).multiply(qq));
    double square =
        pp * zp.abs() * zp.abs()
            + qq * pw.abs() * pw.abs()
            + 2 * zp.multiply(pw.conjugate()).multiply(pq).getReal();
    return across.divide(square);
  }
}
