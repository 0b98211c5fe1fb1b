package io.ximax.model.inequality;

import io.ximax.graph.Graph;
import io.ximax.lmi.AffineMatrix;
import io.ximax.lmi.SdpSolution;
import io.ximax.lmi.SplitInequality;
import io.ximax.model.certificate.subject.Region;
import io.ximax.model.linalg.Matrices;
import io.ximax.model.system.Channel;
import io.ximax.model.system.CoupledSystem;
import io.ximax.model.system.Family;
import io.ximax.model.system.Point;
import io.ximax.sparse.SparseRows;
import io.ximax.work.Work;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.atomic.LongAdder;
import java.util.function.UnaryOperator;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;

/**
 * What each link takes from the Lyapunov inequality, in the directions in which that is about to
 * fail: −⟨X, F′⟩ for the change F′ that more of the link makes, and an X ⪰ 0 along those
 * directions.
 *
 * @param graph an edge from each subsystem to each other one that acts on it
 */
public record LinkLoads(Graph graph, double[] loads) {
  private static final int PROBES = 48;

  /**
   * He(L Rᵀ), with the subsystem that each row of L leads into, and the one that it comes from or
   * else −1.
   */
  private record Piece(SparseRows left, SparseRows right, int[] into, int[] from) {}

  /**
   * For a function on a system that declares nothing, at a magnitude of ξ just inside its margin.
   * It takes no LMI. The best W makes many directions fail at once, so X sums over random ones, of
   * which two inverse iterations leave what fails first.
   *
   * @throws ArithmeticException if the function does not hold there
   */
  public static LinkLoads ofFunction(CoupledSystem system, CommonFunction function, double xi) {
    Family family = system.family();
    Formulation form = Formulation.of(family.system());
    BoxInequality inequality =
        new BoxInequality(
            form, new Frame(family, Point.ORIGIN, function), Dependence.NONE, region(system, xi));
    double[] end = {1};
    List<DMatrixRMaj> values = Arrays.stream(family.sizes()).mapToObj(Matrices::identity).toList();
    AffineMatrix matrix = inequality.at(BoxInequality.MAIN, end);
    List<Piece> pieces =
        pieces(matrix.changeTo(doubled(inequality).at(BoxInequality.MAIN, end)), values, List.of());
    LinkLoads sum = over(values.size(), pieces);
    UnaryOperator<double[]> solver = new MatrixValues(matrix).solver(matrix, values);
    Random random = new Random(0);
    for (int probe = 0; probe < PROBES; probe++) {
      Work.check();
      double[] y =
          solver.apply(
              solver.apply(
                  DoubleStream.generate(random::nextGaussian)
                      .limit(matrix.nodes().order())
                      .toArray()));
      pieces.forEach(piece -> sum.addAlong(piece, y));
    }
    return sum;
  }

  /**
   * For the best function on any system, from the duals of its LMI there.
   *
   * @throws ArithmeticException if the reference does not hold at ξ = 0
   */
  public static LinkLoads ofDuals(CoupledSystem system, CommonFunction reference, double xi) {
    Family family = system.family();
    Formulation form = Formulation.of(family.system());
    CuttingPlanes planes = new CuttingPlanes(form, system, Dependence.NONE, new LongAdder());
    Frame frame = new Frame(family, Point.ORIGIN, reference);
    CuttingPlanes.Solved solved =
        planes.solve(frame, region(system, xi), SampledLmi.Freedom.of(form), planes::addFailures);
    List<Channel> channels = frame.channels();
    Map<SplitInequality, List<Piece>> changes = new LinkedHashMap<>();
    solved
        .lmi()
        .forEachChange(
            doubled(solved.lmi().inequality()),
            (posed, change) -> changes.put(posed, pieces(change, solved.values(), channels)));
    LinkLoads sum =
        over(reference.parts().size(), changes.values().stream().flatMap(List::stream).toList());
    changes.forEach((posed, pieces) -> sum.addDuals(posed, solved.solution(), pieces));
    return sum;
  }

  private static Region region(CoupledSystem system, double xi) {
    return Region.of(system.uncertainty(), 0, xi, /* absolute= */ false);
  }

  private static BoxInequality doubled(BoxInequality inequality) {
    return inequality.changedBy(system -> system.withLinksTimes(2));
  }

  private static LinkLoads over(int subsystems, List<Piece> pieces) {
    Graph graph =
        Graph.of(
            subsystems,
            edges ->
                pieces.forEach(
                    piece ->
                        IntStream.range(0, piece.into.length)
                            .filter(k -> piece.from[k] >= 0)
                            .forEach(k -> edges.add(piece.into[k], piece.from[k]))));
    return new LinkLoads(graph, new double[graph.edgeCount()]);
  }

  /** A channel counts as a link where it reads just one other subsystem. */
  private static List<Piece> pieces(
      AffineMatrix change, List<DMatrixRMaj> values, List<Channel> channels) {
    int count = change.nodes().graph().size();
    List<Piece> pieces = new ArrayList<>();
    for (AffineMatrix.Product product : change.products()) {
      int k = product.unknown();
      int[] read =
          k < count
              ? new int[] {k}
              : channels.get(k - count).from().bySubsystem().keySet().stream()
                  .mapToInt(j -> j)
                  .toArray();
      SparseRows left = product.left();
      int[] into = new int[left.rows().length];
      int[] from = new int[into.length];
      for (int row = 0; row < into.length; row++) {
        into[row] = change.nodeOf(left.rows()[row]);
        from[row] =
            Matrices.isZero(CommonOps_DDRM.extractRow(left.values(), row, null))
                ? -1
                : onlyOther(read, into[row]);
      }
      pieces.add(new Piece(left.times(values.get(k)), product.right(), into, from));
    }
    return pieces;
  }

  private static int onlyOther(int[] subsystems, int own) {
    if (subsystems.length == 2 && (subsystems[0] == own || subsystems[1] == own)) {
      return subsystems[0] + subsystems[1] - own;
    }
    return subsystems.length == 1 && subsystems[0] != own ? subsystems[0] : -1;
  }

  /** For X = y yᵀ. */
  private void addAlong(Piece piece, double[] y) {
    double[] seen = piece.right.transposeTimes(y).data;
    for (int row = 0; row < piece.into.length; row++) {
      for (int k = 0; piece.from[row] >= 0 && k < seen.length; k++) {
        loads[graph.find(piece.into[row], piece.from[row])] -=
            y[piece.left.rows()[row]] * piece.left.values().unsafe_get(row, k) * seen[k];
      }
    }
  }

  /** The change is affine in the links' factors, so its adjoint has their loads. */
  private void addDuals(SplitInequality posed, SdpSolution solution, List<Piece> pieces) {
    AffineMatrix byLinks = posed.zero();
    for (Piece piece : pieces) {
      Map<Integer, Integer> edges = new HashMap<>();
      IntStream.range(0, piece.into.length)
          .filter(row -> piece.from[row] >= 0)
          .forEach(
              row ->
                  edges.put(piece.left.rows()[row], graph.find(piece.into[row], piece.from[row])));
      piece
          .left
          .split(row -> edges.getOrDefault(row, -1))
          .tailMap(0)
          .forEach((edge, rows) -> byLinks.add(rows, edge, piece.right));
    }
    List<DMatrixRMaj> z = Stream.generate(() -> new DMatrixRMaj(1, 1)).limit(loads.length).toList();
    posed.addAdjoint(solution, 0, byLinks, z);
    Arrays.setAll(loads, edge -> loads[edge] - z.get(edge).get(0));
  }
}
