package io.ximax.model.inequality;

import io.ximax.graph.Graph;
import io.ximax.lmi.AffineMatrix;
import io.ximax.model.certificate.Region;
import io.ximax.model.linalg.Matrices;
import io.ximax.model.system.Channel;
import io.ximax.model.system.CoupledSystem;
import io.ximax.model.system.Family;
import io.ximax.model.system.Point;
import io.ximax.sparse.SparseRows;
import io.ximax.work.Work;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.concurrent.atomic.LongAdder;
import java.util.function.UnaryOperator;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;

/**
 * What each link takes from the Lyapunov inequality, in the directions in which that is about to
 * fail. The best W makes many fail at once, so it sums over random ones. Each is drawn alike in the
 * measure of the uncoupled system's dissipation, and two inverse iterations then leave what fails
 * first.
 *
 * @param graph an edge from each subsystem to each other one that acts on it
 */
public record LinkLoads(Graph graph, double[] loads) {
  private static final int PROBES = 48;

  /**
   * For a function, at a magnitude of ξ just inside its margin.
   *
   * @throws ArithmeticException if it does not hold there
   */
  public static LinkLoads of(CoupledSystem system, CommonFunction function, double xi) {
    Family family = Family.of(system);
    Formulation form = Formulation.of(family);
    Frame frame = new Frame(family, Point.ORIGIN, function);
    Region box = Region.of(system.uncertainty(), 0, xi, /* absolute= */ false);
    CuttingPlanes planes = new CuttingPlanes(form, system, Dependence.NONE, new LongAdder());
    List<DMatrixRMaj> values = planes.valuesAround(frame, box);
    BoxInequality inequality = new BoxInequality(form, frame, Dependence.NONE, box);
    List<double[]> points = planes.points(inequality);
    List<AffineMatrix> matrices =
        points.stream().map(shares -> inequality.at(BoxInequality.MAIN, shares)).toList();
    List<List<Piece>> changes = new ArrayList<>();
    BoxInequality doubled = inequality.changedBy(own -> own.withLinksTimes(2));
    for (int k = 0; k < points.size(); k++) {
      changes.add(
          pieces(
              matrices.get(k).changeTo(doubled.at(BoxInequality.MAIN, points.get(k))),
              values,
              frame.channels()));
    }
    Graph graph =
        Graph.of(
            function.parts().size(),
            edges ->
                changes.stream().flatMap(List::stream).forEach(piece -> piece.forEachLink(edges)));
    LinkLoads sum = new LinkLoads(graph, new double[graph.edgeCount()]);
    MatrixValues evaluator = new MatrixValues(matrices.get(0));
    Random random = new Random(0);
    for (int k = 0; k < points.size(); k++) {
      UnaryOperator<double[]> solver = evaluator.solver(matrices.get(k), values);
      for (int probe = 0; probe < PROBES; probe++) {
        Work.check();
        double[] y =
            solver.apply(
                solver.apply(
                    DoubleStream.generate(random::nextGaussian)
                        .limit(matrices.get(k).nodes().order())
                        .toArray()));
        changes.get(k).forEach(piece -> sum.add(piece, y));
      }
    }
    return sum;
  }

  /**
   * He(L Rᵀ), with the subsystem that each row of L leads into, and the one that it comes from or
   * else −1.
   */
  private record Piece(SparseRows left, SparseRows right, int[] into, int[] from) {
    void forEachLink(Graph.Edges edges) {
      IntStream.range(0, into.length)
          .filter(k -> from[k] >= 0)
          .forEach(k -> edges.add(into[k], from[k]));
    }
  }

  /** A channel counts as a link where it reads just one other subsystem. */
  private static List<Piece> pieces(
      AffineMatrix change, List<DMatrixRMaj> values, List<Channel> channels) {
    int count = change.nodes().graph().size();
    List<Piece> pieces = new ArrayList<>();
    for (AffineMatrix.Product product : change.products()) {
      int k = product.unknown();
      Set<Integer> read =
          k < count ? Set.of(k) : channels.get(k - count).from().bySubsystem().keySet();
      int[] into = Arrays.stream(product.left().rows()).map(change::nodeOf).toArray();
      int[] from = new int[into.length];
      Arrays.setAll(
          from,
          row ->
              read.size() == (read.contains(into[row]) ? 2 : 1)
                      && !Matrices.isZero(
                          CommonOps_DDRM.extractRow(product.left().values(), row, null))
                  ? read.stream().filter(j -> j != into[row]).findFirst().orElseThrow()
                  : -1);
      pieces.add(new Piece(product.left().times(values.get(k)), product.right(), into, from));
    }
    return pieces;
  }

  private void add(Piece piece, double[] y) {
    double[] seen = piece.right.transposeTimes(y).data;
    for (int row = 0; row < piece.into.length; row++) {
      double felt = 0;
      for (int k = 0; k < seen.length; k++) {
        felt += piece.left.values().unsafe_get(row, k) * seen[k];
      }
      if (piece.from[row] >= 0) {
        loads[graph.find(piece.into[row], piece.from[row])] -= y[piece.left.rows()[row]] * felt;
      }
    }
  }
}
