package io.ximax.model.inequality;

import io.ximax.graph.Graph;
import io.ximax.lmi.Decomposition;
import io.ximax.model.Limits;
import io.ximax.model.certificate.subject.Region;
import io.ximax.model.linalg.Blocks;
import io.ximax.model.system.FrozenSystem;
import io.ximax.model.system.Point;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.OptionalDouble;
import java.util.PriorityQueue;
import java.util.Queue;
import java.util.concurrent.atomic.LongAdder;
import java.util.function.DoubleFunction;
import java.util.function.IntPredicate;
import java.util.function.IntToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/**
 * A ξ at which duals show that no W passes the Lyapunov inequality.
 *
 * <p>Each loop of subsystems must pass on its own, and is tried alone, as one that is not at its
 * limit would hide the others. Where E joins no subsystems, so must any set of subsystems. A large
 * network is refuted by its core: the neighbourhood that held the best design back.
 */
final class Ceiling {
  /** Refutations are tried at these relative distances above the margin, in a geometric series. */
  private static final double FIRST_EXCESS = 1e-5;

  private static final double EXCESS_GROWTH = 5;
  private static final double LAST_EXCESS = 0.5;

  /** A share of the way along each axis at which no block is likely to be 0 by chance. */
  private static final double GOLDEN = 0.6180339887;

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

  private record Part(Frame frame, CuttingPlanes planes, SampledLmi.Freedom freedom) {}

  private final Frame whole;
  private final CuttingPlanes searched;
  private final SampledLmi.Freedom freedom;
  private final DoubleFunction<Region> region;
  private final double margin;
  private final List<Part> parts = new ArrayList<>();
  private boolean costly;

  /**
   * Takes a frame that allows for rounding in the system's favour, and what a search has left.
   *
   * @param burdens each subsystem's, at the last trial
   * @param region the box up to a coupling
   */
  Ceiling(
      Frame whole,
      CuttingPlanes searched,
      double[] burdens,
      SampledLmi.Freedom freedom,
      DoubleFunction<Region> region,
      double margin) {
    this.whole = whole;
    this.searched = searched;
    this.freedom = freedom;
    this.region = region;
    this.margin = margin;
    Region box = region.apply(margin);
    FrozenSystem system =
        whole.of(
            whole
                .family()
                .at(
                    Point.of(
                        box.at(
                            DoubleStream.iterate(GOLDEN, share -> (share + GOLDEN) % 1)
                                .limit(box.axes())
                                .toArray()),
                        whole.family().system().coupling().side(),
                        /* absolute= */ false)));
    costly = system.a().layout().order() > Decomposition.SMALL_ORDER;
    Graph links = links(system);
    if (burdens.length <= Formulation.FEW_SUBSYSTEMS || !system.e().graph().isDiagonal()) {
      links.loops().stream()
          .map(loop -> Arrays.stream(loop).filter(i -> i < burdens.length).toArray())
          .filter(loop -> loop.length > 0)
          .forEach(loop -> add(loop, Limits.LMI_WORK));
      return;
    }
    int[] core = core(links, burdens);
    for (int done = 0, size = SMALLEST_CORE; done < core.length; size *= CORE_GROWTH) {
      int widest = Math.min(size, core.length);
      int fitting = widest;
      while (fitting > done
          && !add(Arrays.stream(core).limit(fitting).sorted().toArray(), CORE_WORK)) {
        fitting = fitting * 3 / 4;
      }
      done = fitting == widest ? widest : core.length;
    }
  }

  /** False if the subsystems' LMI would take too much work. */
  private boolean add(int[] subsystems, double mostWork) {
    Frame frame = whole.part(subsystems);
    Formulation form = Formulation.refuting(frame, mostWork);
    if (form.fits()) {
      CuttingPlanes planes =
          new CuttingPlanes(form, whole.family().system(), Dependence.NONE, new LongAdder());
      planes.adopt(searched);
      parts.add(
          new Part(frame, planes, form.isCoarse() ? freedom : SampledLmi.Freedom.DISSIPATION));
      costly |= form.isCostly();
    }
    return form.fits();
  }

  /** The blocks that are not 0. Each channel is one more node, after the subsystems. */
  private static Graph links(FrozenSystem system) {
    int count = system.a().graph().size();
    return Graph.of(
        count + system.channels().size(),
        edges -> {
          for (Blocks matrix : List.of(system.e(), system.a())) {
            double[] norms = matrix.layout().norms(matrix.values(0));
            matrix.graph().forEachNumbered((edge, i, j) -> edges.add(i, norms[edge] == 0 ? i : j));
          }
          for (int k = 0; k < system.channels().size(); k++) {
            int node = count + k;
            system.channels().get(k).into().bySubsystem().keySet().forEach(i -> edges.add(i, node));
            system.channels().get(k).from().bySubsystem().keySet().forEach(j -> edges.add(node, j));
          }
        });
  }

  /** Grows from the heaviest subsystem within its loop, always by the heaviest neighbour. */
  private static int[] core(Graph links, double[] burdens) {
    IntToDoubleFunction burden = i -> i < burdens.length ? burdens[i] : Double.POSITIVE_INFINITY;
    Comparator<Integer> heaviestFirst =
        Comparator.<Integer>comparingDouble(i -> -burden.applyAsDouble(i)).thenComparing(i -> i);
    int heaviest = IntStream.range(0, burdens.length).boxed().min(heaviestFirst).orElseThrow();
    BitSet open = new BitSet();
    links.loops().stream()
        .filter(loop -> Arrays.binarySearch(loop, heaviest) >= 0)
        .flatMapToInt(Arrays::stream)
        .filter(i -> i != heaviest && burden.applyAsDouble(i) >= LEAST_BURDEN * burdens[heaviest])
        .forEach(open::set);
    Graph around = links.undirected();
    Queue<Integer> next = new PriorityQueue<>(heaviestFirst);
    next.add(heaviest);
    IntStream.Builder core = IntStream.builder();
    while (!next.isEmpty()) {
      int taken = next.remove();
      core.add(taken);
      for (int other : around.neighbours(taken)) {
        if (open.get(other)) {
          open.clear(other);
          next.add(other);
        }
      }
    }
    return core.build().filter(i -> i < burdens.length).limit(LARGEST_CORE).toArray();
  }

  /**
   * The nearest ξ above the margin that is refuted, if any is. Takes the relative accuracy of that
   * margin, and whether the nearest is likely to be.
   */
  OptionalDouble above(double tolerance, double limit, boolean steep) {
    double growth = costly ? StrictMath.pow(EXCESS_GROWTH, 1.0 / FINER) : EXCESS_GROWTH;
    double[] ends =
        DoubleStream.iterate(
                Math.max(FIRST_EXCESS, tolerance),
                excess -> excess < LAST_EXCESS,
                excess -> excess * growth)
            .map(excess -> margin * (1 + excess))
            .filter(end -> end < limit)
            .toArray();
    if (!costly) {
      return Arrays.stream(ends)
          .filter(end -> parts.stream().anyMatch(part -> refutes(part, end)))
          .findFirst();
    }
    int refuted = ends.length;
    for (Part part : parts) {
      refuted = lowest(refuted, steep, k -> refutes(part, ends[k]));
    }
    return Arrays.stream(ends).skip(refuted).findFirst();
  }

  /**
   * The least number below a bound that passes a test, or else the bound. Unless 0 is likely to,
   * the highest is tried first: where the links reach few states, t stays all but 0 however far
   * beyond the margin, and none passes.
   */
  private static int lowest(int bound, boolean likely, IntPredicate passes) {
    if (bound == 0 || (likely && passes.test(0))) {
      return 0;
    }
    if (!passes.test(bound - 1)) {
      return bound;
    }
    int failed = likely ? 0 : -1;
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

  private boolean refutes(Part part, double end) {
    CuttingPlanes.Solved solved =
        part.planes.solve(part.frame, region.apply(end), part.freedom, own -> false);
    return solved.solution().bound() < 0 && solved.lmi().isRefutedBy(solved.solution());
  }
}
