package io.ximax.search.design.margin;

import io.ximax.graph.Graph;
import io.ximax.lmi.SdpSolution;
import io.ximax.model.Limits;
import io.ximax.model.criteria.LyapunovFunctions;
import io.ximax.model.linalg.Blocks;
import io.ximax.model.lyapunov.BlockPencil;
import io.ximax.model.lyapunov.SubsystemFunction;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.OptionalDouble;
import java.util.PriorityQueue;
import java.util.Queue;
import java.util.function.DoubleFunction;
import java.util.function.IntPredicate;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/**
 * A ξ at which multipliers show that no W passes the quadratic test.
 *
 * <p>Each loop of subsystems must pass on its own, and is tried alone, as one that is not at its
 * limit would hide the others. With a constant E so must any set of subsystems. A large network is
 * refuted by its core: the neighbourhood that held the best design back.
 */
final class QuadraticCeiling {
  /** Refutations are tried at these relative distances above the margin, in a geometric series. */
  private static final double FIRST_EXCESS = 1e-5;

  private static final double EXCESS_GROWTH = 5;
  private static final double LAST_EXCESS = 0.5;

  /** A trial needs only the sign of t. */
  private static final double RELATIVE_GAP = 0.02;

  private static final double ABSOLUTE_GAP = 1e-13;

  /** A core ends at this size, at this share of the heaviest burden, or at this work of its LMI. */
  private static final int LARGEST_CORE = 400;

  private static final double LEAST_BURDEN = 1e-5;
  private static final double CORE_WORK = 2e8;

  /** Cores begin at this size and grow by this factor, as one that is too wide hides its middle. */
  private static final int SMALLEST_CORE = 5;

  private static final int CORE_GROWTH = 3;

  /**
   * Costly refutations are found by bisection, which affords this many distances for each other.
   */
  private static final int FINER = 4;

  private record Part(QuadraticFrame frame, Split split) {}

  private final BlockPencil pencil;
  private final List<Part> parts = new ArrayList<>();

  /**
   * Takes each subsystem's burden at the last trial, and whether the LMIs are in Kronecker form.
   */
  QuadraticCeiling(LyapunovFunctions reference, double[] burdens, boolean byEntries) {
    pencil =
        reference
            .withAllowance(SubsystemFunction.Allowance.CEILING)
            .pencil(SubsystemFunction::graded);
    Graph links = links(pencil);
    if (links.size() <= Split.FEW_SUBSYSTEMS || reference.system().interaction().e() != null) {
      links.loops().forEach(loop -> add(loop, Limits.LMI_WORK, byEntries));
      return;
    }
    int[] core = core(links, burdens);
    for (int done = 0, size = SMALLEST_CORE; done < core.length; size *= CORE_GROWTH) {
      int widest = Math.min(size, core.length);
      int fitting = widest;
      while (fitting > done
          && !add(Arrays.stream(core).limit(fitting).sorted().toArray(), CORE_WORK, byEntries)) {
        fitting = fitting * 3 / 4;
      }
      done = fitting == widest ? widest : core.length;
    }
  }

  /** False if the subsystems' LMI would take too much work. */
  private boolean add(int[] subsystems, double mostWork, boolean byEntries) {
    Blocks a = pencil.a().part(subsystems);
    Blocks e = pencil.e().part(subsystems);
    Split split = Split.exact(a.graph(), e.graph(), a.layout().sizes(), mostWork);
    if (split != null) {
      parts.add(
          new Part(
              new QuadraticFrame(new BlockPencil(e, a), byEntries && split.isCoarse()), split));
    }
    return split != null;
  }

  /** The blocks that are not 0. */
  private static Graph links(BlockPencil pencil) {
    return Graph.of(
        pencil.a().graph().size(),
        edges -> {
          for (Blocks matrix : List.of(pencil.e(), pencil.a())) {
            for (int power = 0; power <= matrix.degree(); power++) {
              double[] norms = matrix.layout().norms(matrix.values(power));
              matrix
                  .graph()
                  .forEachNumbered((edge, i, j) -> edges.add(i, norms[edge] == 0 ? i : j));
            }
          }
        });
  }

  /** Grows from the heaviest subsystem within its loop, always by the heaviest neighbour. */
  private static int[] core(Graph links, double[] burdens) {
    Comparator<Integer> heaviestFirst =
        Comparator.<Integer>comparingDouble(i -> -burdens[i]).thenComparing(i -> i);
    int heaviest = IntStream.range(0, burdens.length).boxed().min(heaviestFirst).orElseThrow();
    BitSet open = new BitSet();
    links.loops().stream()
        .filter(loop -> Arrays.binarySearch(loop, heaviest) >= 0)
        .flatMapToInt(Arrays::stream)
        .filter(i -> i != heaviest && burdens[i] >= LEAST_BURDEN * burdens[heaviest])
        .forEach(open::set);
    Graph around = links.undirected();
    Queue<Integer> next = new PriorityQueue<>(heaviestFirst);
    next.add(heaviest);
    IntStream.Builder core = IntStream.builder();
    for (int size = 0; size < LARGEST_CORE && !next.isEmpty(); size++) {
      int taken = next.remove();
      core.add(taken);
      for (int other : around.neighbours(taken)) {
        if (open.get(other)) {
          open.clear(other);
          next.add(other);
        }
      }
    }
    return core.build().toArray();
  }

  /**
   * The nearest ξ above a margin that is refuted, if any is. Takes the points for an interval's
   * end.
   */
  OptionalDouble above(double margin, double limit, DoubleFunction<double[]> points) {
    boolean costly = pencil.a().layout().order() > Split.FEW_STATES;
    double growth = costly ? StrictMath.pow(EXCESS_GROWTH, 1.0 / FINER) : EXCESS_GROWTH;
    double[] ends =
        DoubleStream.iterate(
                FIRST_EXCESS, excess -> excess < LAST_EXCESS, excess -> excess * growth)
            .map(excess -> margin * (1 + excess))
            .filter(end -> end < limit)
            .toArray();
    if (!costly) {
      return Arrays.stream(ends)
          .filter(end -> parts.stream().anyMatch(part -> refutes(part, points.apply(end))))
          .findFirst();
    }
    int refuted = ends.length;
    for (Part part : parts) {
      refuted = lowest(refuted, k -> refutes(part, points.apply(ends[k])));
    }
    return Arrays.stream(ends).skip(refuted).findFirst();
  }

  /**
   * The least number below a bound that passes a test, or else the bound. The highest is tried
   * first: where the links reach few states, t stays all but 0 however far beyond the margin, and
   * none passes.
   */
  private static int lowest(int bound, IntPredicate passes) {
    if (bound == 0 || !passes.test(bound - 1)) {
      return bound;
    }
    int failed = -1;
    int passed = bound - 1;
    while (passed - failed > 1) {
      int next = failed < 0 ? 0 : (failed + passed) / 2;
      if (passes.test(next)) {
        passed = next;
      } else {
        failed = next;
      }
    }
    return passed;
  }

  private static boolean refutes(Part part, double[] points) {
    QuadraticLmi lmi = new QuadraticLmi(part.frame, part.split, points);
    SdpSolution solution =
        lmi.problem().solve(RELATIVE_GAP, part.split.isCostly() ? Split.COSTLY_GAP : ABSOLUTE_GAP);
    return solution.bound() < 0 && lmi.isRefutedBy(solution);
  }
}
