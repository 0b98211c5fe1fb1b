package io.ximax.model.certificate.subject;

import java.util.stream.DoubleStream;

/** A part of the complex plane that holds all the values of a block on a cell. */
public sealed interface Enclosure {
  /**
   * The numbers exp(−jθ) − 1, for θ from twice the argument of one number to twice that of another.
   * Like a real range, it takes any scaling.
   */
  record Arc(double firstRe, double firstIm, double lastRe, double lastIm) implements Enclosure {}

  /** It takes a Hermitian scaling. */
  record Disc(double re, double im, double radius) implements Enclosure {}

  default boolean isFinite() {
    return (this instanceof Arc arc
            ? DoubleStream.of(arc.firstRe, arc.firstIm, arc.lastRe, arc.lastIm)
            : DoubleStream.of(((Disc) this).re, ((Disc) this).im, ((Disc) this).radius))
        .allMatch(Double::isFinite);
  }
}
