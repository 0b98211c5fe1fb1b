package io.ximax.model.robust;

import io.ximax.climb.Bisection;
import io.ximax.model.certificate.FrequencyInequality;
import io.ximax.model.declared.Uncertainty;
import io.ximax.model.frequency.GroupBlocks;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.DoubleStream;

/**
 * The one scaling that all the cells of a group give to what varies in time (Megretski and Rantzer
 * 1997). It is fitted to some points and frequencies, to which each is added where it fails. One
 * thread's.
 */
final class CommonScaling {
  /** After so many rounds the aim lies twice as far from what the points allow. */
  private static final double PATIENCE = 8;

  /**
   * A radial point at the coupling 1, the share of the coupling that ξ has there, and a frequency.
   */
  private record Sample(double[] radial, double share, double frequency) {}

  private final GroupBlocks blocks;
  private final Uncertainty uncertainty;
  private final Radial radial;
  private final List<Sample> samples = new ArrayList<>();
  private int rounds;

  /** Starts from the nominal values at some frequencies. */
  CommonScaling(GroupBlocks blocks, Uncertainty uncertainty, double[] frequencies) {
    this.blocks = blocks;
    this.uncertainty = uncertainty;
    radial = new Radial(uncertainty);
    DoubleStream.concat(DoubleStream.of(0), Arrays.stream(frequencies))
        .forEach(
            frequency -> samples.add(new Sample(new double[radial.unit().axes()], 1, frequency)));
  }

  /**
   * Takes absolute points, each followed by a frequency, at which that for some coupling has
   * failed.
   */
  void add(List<double[]> points, double level) {
    rounds++;
    points.forEach(
        point ->
            samples.add(
                new Sample(radial.at(point, level), point[0] / level, point[point.length - 1])));
  }

  Optional<FrequencyInequality.Shared> at(double level) {
    return blocks.common(
        blocks.ports().ranges(uncertainty, level),
        samples.stream().map(sample -> point(sample, level)).toList());
  }

  private double[] point(Sample sample, double level) {
    double[] point =
        Arrays.copyOf(
            radial.absolute(GrowthRate.at(sample.radial, 0, level)), sample.radial.length + 1);
    point[0] *= sample.share;
    point[sample.radial.length] = sample.frequency;
    return point;
  }

  /** A coupling a little short of the greatest that has one, given one that has none. */
  double below(double level) {
    double gap = Math.min(0.5, Aim.GAP * (1 + Math.pow(rounds / PATIENCE, 2)));
    return (1 - gap)
        * new Bisection(0, level)
            .narrowed(
                coupling -> at(coupling).isPresent(),
                Aim.GAP / 10,
                FrequencyStages.NEGLIGIBLE * level)
            .passing();
  }
}
