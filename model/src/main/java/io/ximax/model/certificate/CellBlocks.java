package io.ximax.model.certificate;

import io.ximax.model.algebra.Dyadic;
import io.ximax.model.certificate.exact.ExactNumber;
import io.ximax.model.certificate.exact.TaylorModel;
import io.ximax.model.certificate.subject.Approximant;
import io.ximax.model.certificate.subject.Enclosure;
import io.ximax.model.certificate.subject.Subject;
import io.ximax.model.declared.Uncertainty;
import java.util.List;
import java.util.Optional;

/** The values that the q of each axis takes on one cell, and whether its enclosures hold them. */
record CellBlocks(
    Subject subject,
    Uncertainty uncertainty,
    FrequencyCertificate.Cell cell,
    List<Approximant> approximants) {
  /** An arc's lags may span this much. With what its ends may add, that is less than a turn. */
  private static final Dyadic WIDEST = Dyadic.of(4);

  /** The factors of w and of z in a channel's P and Q. */
  record Sector(ExactNumber pw, ExactNumber pz, ExactNumber qw, ExactNumber qz) {
    static Sector real(double low, double high) {
      return new Sector(
          ExactNumber.ONE,
          ExactNumber.of(-low, 0),
          ExactNumber.ONE.negated(),
          ExactNumber.of(high, 0));
    }

    static Sector of(Enclosure enclosure) {
      if (enclosure instanceof Enclosure.Arc arc) {
        return new Sector(
            ExactNumber.of(arc.firstRe(), arc.firstIm()),
            ExactNumber.of(0, arc.firstIm()).times(Dyadic.of(2)),
            ExactNumber.of(-arc.lastRe(), -arc.lastIm()),
            ExactNumber.of(0, arc.lastIm()).times(Dyadic.of(-2)));
      }
      Enclosure.Disc disc = (Enclosure.Disc) enclosure;
      ExactNumber radius = ExactNumber.of(disc.radius(), 0);
      ExactNumber centre = ExactNumber.of(disc.re(), disc.im());
      return new Sector(
          ExactNumber.ONE,
          radius.plus(centre.negated()),
          ExactNumber.ONE.negated(),
          radius.plus(centre));
    }
  }

  /**
   * The numbers ρ exp(−jθ), for ρ between two gains and θ between two lags. The last may be absent.
   */
  private record Ring(Dyadic least, Dyadic most, Dyadic first, Optional<Dyadic> last) {}

  private static TaylorModel exp(ExactNumber argument) {
    return TaylorModel.of(argument)
        .exp()
        .orElseThrow(() -> new Rejection("a delay or a phase is too large on it"));
  }

  private Ring ring(int axis) {
    Dyadic low = Dyadic.of(cell.box().low()[axis]);
    Dyadic high = Dyadic.of(cell.box().high()[axis]);
    if (uncertainty.kindOf(axis) == Uncertainty.Kind.PHASE) {
      return new Ring(Dyadic.ONE, Dyadic.ONE, low, Optional.of(high));
    }
    Dyadic nominal = Dyadic.of(uncertainty.parameters().get(axis - 1).nominal());
    Dyadic shortest = greater(Dyadic.ZERO, nominal.plus(low));
    Dyadic longest = greater(Dyadic.ZERO, nominal.plus(high));
    TaylorModel least = exp(ExactNumber.real(shortest.times(Dyadic.of(subject.decay()))));
    TaylorModel most = exp(ExactNumber.real(longest.times(Dyadic.of(subject.decay()))));
    Ring ring =
        new Ring(
            least.value().re().minus(least.error()),
            most.bound(),
            shortest.times(Dyadic.of(cell.from())),
            Optional.of(cell.to())
                .filter(Double::isFinite)
                .map(to -> longest.times(Dyadic.of(to))));
    return approximants.stream()
        .filter(own -> own.parameter() == axis - 1 && low.signum() <= 0 && high.signum() >= 0)
        .findFirst()
        .map(own -> with(ring, own, nominal.times(Dyadic.of(cell.from()))))
        .orElse(ring);
  }

  /** An approximant of order n lags less than x by at most (n!/(2n)!)² x^(2n + 1)/(2n + 1). */
  private static Ring with(Ring ring, Approximant approximant, Dyadic x) {
    TaylorModel shortfall =
        TaylorModel.of(x).times(TaylorModel.reciprocal(Dyadic.of(2 * approximant.order() + 1)));
    for (int k = 1; k <= approximant.order(); k++) {
      shortfall =
          shortfall
              .times(x.times(x))
              .times(TaylorModel.reciprocal(Dyadic.of((4 * k - 2) * (4 * k - 2))));
    }
    Dyadic gain = Dyadic.of(approximant.gain());
    return new Ring(
        lesser(ring.least, gain),
        greater(ring.most, gain),
        lesser(ring.first, x.minus(shortfall.bound())),
        ring.last);
  }

  private static Dyadic greater(Dyadic a, Dyadic b) {
    return a.minus(b).signum() > 0 ? a : b;
  }

  private static Dyadic lesser(Dyadic a, Dyadic b) {
    return a.minus(b).signum() < 0 ? a : b;
  }

  private Dyadic gain(int axis) {
    return uncertainty.grows(axis - 1)
        ? Dyadic.of(Dyadic.of(cell.box().size(0)).quotientAbove(Math.abs(uncertainty.nominal())))
        : Dyadic.ONE;
  }

  /** A bound on the magnitude of a q. */
  Dyadic size(int axis) {
    return switch (uncertainty.kindOf(axis)) {
      case REAL -> Dyadic.of(cell.box().size(axis));
      case PHASE -> Dyadic.of(2);
      case DELAY ->
          cell.box().size(axis) == 0 && uncertainty.parameters().get(axis - 1).nominal() == 0
              ? Dyadic.ZERO
              : ring(axis).most.plus(Dyadic.ONE);
      case DYNAMIC -> gain(axis);
    };
  }

  boolean holds(int axis, Enclosure enclosure) {
    if (enclosure instanceof Enclosure.Disc disc) {
      ExactNumber centre = ExactNumber.of(disc.re(), disc.im());
      Dyadic radius = Dyadic.of(disc.radius());
      return uncertainty.kindOf(axis) == Uncertainty.Kind.DYNAMIC
          ? centre.isWithin(radius.minus(gain(axis)))
          : holds(ring(axis), centre.plus(ExactNumber.ONE), radius);
    }
    return uncertainty.kindOf(axis) != Uncertainty.Kind.DYNAMIC
        && holds(ring(axis), (Enclosure.Arc) enclosure);
  }

  private static boolean holds(Ring ring, ExactNumber centre, Dyadic radius) {
    if (centre.isWithin(radius.minus(ring.most)) || ring.last.isEmpty()) {
      return centre.isWithin(radius.minus(ring.most));
    }
    Dyadic last = ring.last.get();
    TaylorModel middle =
        exp(new ExactNumber(Dyadic.ZERO, ring.first.plus(last).shifted(-1).negated()))
            .times(ring.least.plus(ring.most).shifted(-1));
    Dyadic reach =
        ring.most
            .minus(ring.least)
            .plus(ring.most.times(last.minus(ring.first)))
            .shifted(-1)
            .plus(middle.error());
    return centre.plus(middle.value().negated()).isWithin(radius.minus(reach));
  }

  private static boolean holds(Ring ring, Enclosure.Arc arc) {
    return ring.least.minus(Dyadic.ONE).signum() == 0
        && ring.most.minus(Dyadic.ONE).signum() == 0
        && ring.last.isPresent()
        && WIDEST.minus(ring.last.get().minus(ring.first)).signum() >= 0
        && isJustBeyond(ExactNumber.of(arc.firstRe(), -arc.firstIm()), ring.first.negated())
        && isJustBeyond(ExactNumber.of(arc.lastRe(), arc.lastIm()), ring.last.get());
  }

  /** Whether an end's argument passes half a lag by an angle whose tangent is from 0 to 1/2. */
  private static boolean isJustBeyond(ExactNumber end, Dyadic lag) {
    TaylorModel turned =
        exp(new ExactNumber(Dyadic.ZERO, lag.shifted(-1).negated())).times(TaylorModel.of(end));
    Dyadic across = turned.value().im();
    return across.minus(turned.error()).signum() > 0
        && turned
                .value()
                .re()
                .minus(turned.error())
                .minus(across.plus(turned.error()).shifted(1))
                .signum()
            > 0;
  }
}
