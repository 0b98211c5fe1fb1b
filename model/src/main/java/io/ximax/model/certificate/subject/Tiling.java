package io.ximax.model.certificate.subject;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.Deque;
import java.util.List;
import java.util.OptionalInt;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * What some boxes leave open of all the frequencies and all that is declared between two magnitudes
 * of ξ. A box has the axes of an absolute {@link Region}, and then one for the frequency.
 *
 * <p>That set is convex, and the boxes are closed, so parts of it that have no volume need no box.
 *
 * @param gaps boxes that hold all that is open
 * @param used the numbers of the boxes that cover the rest
 */
public record Tiling(List<Region> gaps, BitSet used) {
  /** The cuts that may be made for each box. Boxes that come of halving need one each. */
  private static final int CUTS = 200;

  /** A box of couplings and parameters on a band of frequencies, which may end at infinity. */
  public static Region onBand(Region box, double from, double to) {
    int axes = box.axes();
    return new Region(Arrays.copyOf(box.low(), axes + 1), Arrays.copyOf(box.high(), axes + 1))
        .with(axes, from, to);
  }

  /** What is not decided within its limit of cuts counts as open. */
  public static Tiling of(GrowingRanges ranges, List<Region> boxes) {
    record Part(Region box, int[] near) {}
    Tiling tiling = new Tiling(new ArrayList<>(), new BitSet());
    Deque<Part> parts = new ArrayDeque<>();
    Region all = onBand(ranges.hull(), 0, Double.POSITIVE_INFINITY);
    parts.push(new Part(all, IntStream.range(0, boxes.size()).toArray()));
    for (long cuts = (long) CUTS * boxes.size(); !parts.isEmpty(); cuts--) {
      Part part = parts.pop();
      Region box = ranges.shrunk(part.box);
      if (box == null) {
        continue;
      }
      int[] near = Arrays.stream(part.near).filter(k -> box.clip(boxes.get(k)) != null).toArray();
      OptionalInt holder = Arrays.stream(near).filter(k -> boxes.get(k).contains(box)).findFirst();
      if (holder.isPresent()) {
        tiling.used.set(holder.getAsInt());
      } else if (near.length == 0 || cuts < 0) {
        tiling.gaps.add(box);
      } else {
        Cut cut = Cut.best(box, Arrays.stream(near).mapToObj(boxes::get).toList());
        parts.push(new Part(box.with(cut.axis, cut.at, box.high()[cut.axis]), near));
        parts.push(new Part(box.with(cut.axis, box.low()[cut.axis], cut.at), near));
      }
    }
    return tiling;
  }

  /** A face of one of some boxes, with how many it cuts through, and the most on one side of it. */
  private record Cut(int axis, double at, int through, int larger) {
    /** Takes boxes that all meet a part, and of which none holds it. */
    static Cut best(Region part, List<Region> boxes) {
      return IntStream.range(0, part.axes())
          .map(k -> (k + part.axes() - 1) % part.axes())
          .boxed()
          .flatMap(axis -> along(axis, part, boxes))
          .min(Comparator.comparingInt(Cut::through).thenComparingInt(Cut::larger))
          .orElseThrow();
    }

    private static Stream<Cut> along(int axis, Region part, List<Region> boxes) {
      double[] lows = boxes.stream().mapToDouble(box -> box.low()[axis]).sorted().toArray();
      double[] highs = boxes.stream().mapToDouble(box -> box.high()[axis]).sorted().toArray();
      return DoubleStream.concat(Arrays.stream(lows), Arrays.stream(highs))
          .filter(at -> at > part.low()[axis] && at < part.high()[axis])
          .mapToObj(
              at -> {
                int begun = countBelow(lows, at);
                int ended = countBelow(highs, Math.nextUp(at));
                return new Cut(axis, at, begun - ended, Math.max(begun, lows.length - ended));
              });
    }

    private static int countBelow(double[] sorted, double bound) {
      int low = 0;
      for (int high = sorted.length; low < high; ) {
        int middle = (low + high) >>> 1;
        if (sorted[middle] < bound) {
          low = middle + 1;
        } else {
          high = middle;
        }
      }
      return low;
    }
  }
}
