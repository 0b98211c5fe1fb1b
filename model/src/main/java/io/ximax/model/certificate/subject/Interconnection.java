package io.ximax.model.certificate.subject;

import io.ximax.model.Limits;
import io.ximax.model.algebra.Triplets;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * {@link LoopEquations} with their variables pulled out into channels: a linear fractional
 * transformation. The signals are v = (x, y, h, w). Channel i reads z_i = reads_i · v, and gives
 * w_i = δ z_i for the coordinate δ of its axis. The equations are then their constant term, plus
 * feeds · w.
 *
 * @param reads in which a channel reads no w but those before its own
 */
public record Interconnection(int[] axes, Triplets reads, Triplets feeds) {
  public int channels() {
    return axes.length;
  }

  /** The length of v. */
  public int signals() {
    return reads.width();
  }

  /** The channels of each axis that has any, in the order of the axes. */
  public List<int[]> blocks() {
    return Arrays.stream(axes)
        .distinct()
        .sorted()
        .mapToObj(axis -> IntStream.range(0, axes.length).filter(i -> axes[i] == axis).toArray())
        .toList();
  }

  /** The reads of some ports, with its own below them. */
  public Triplets readsAfter(Ports ports) {
    return new Triplets(
        ports.count() + channels(),
        signals(),
        Stream.concat(
                ports.reads().entries().stream(),
                reads.entries().stream()
                    .map(entry -> entry.at(ports.count() + entry.row(), entry.column())))
            .toList());
  }

  /** Checks that it is well formed, for a group of states in a region of so many axes. */
  public void checkShape(int states, int axesOfRegion) {
    int inputs = signals() - channels();
    Shapes.require(
        inputs >= 2 * states && inputs <= 2 * states + Limits.CHANNELS,
        "the channels read too few signals, or too many");
    Shapes.require(
        channels() <= Limits.CHANNELS
            && Arrays.stream(axes).allMatch(axis -> axis >= 0 && axis < axesOfRegion),
        "each of at most " + Limits.CHANNELS + " channels needs the coupling or a parameter");
    Shapes.checkEntries(reads, channels(), signals());
    Shapes.checkEntries(feeds, states, channels());
    Shapes.require(
        reads.entries().stream().allMatch(entry -> entry.column() < inputs + entry.row()),
        "a channel may read only the channels before it");
  }
}
