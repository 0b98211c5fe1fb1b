package io.ximax.model.certificate;

import io.ximax.Internal;
import io.ximax.model.certificate.subject.Approximant;
import io.ximax.model.certificate.subject.Enclosure;
import io.ximax.model.certificate.subject.Interconnection;
import io.ximax.model.certificate.subject.Region;
import io.ximax.model.certificate.subject.Shapes;
import io.ximax.model.certificate.subject.Subject;
import io.ximax.model.certificate.subject.Tiling;
import io.ximax.model.declared.Uncertainty;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * A proof of stability for all that is declared, between two magnitudes of ξ. Each group of a block
 * triangular system is stable at one point, its anchor, and has no mode on the boundary at any
 * frequency and any point.
 */
@Internal
public record FrequencyCertificate(
    Subject subject, Uncertainty uncertainty, double from, double to, List<Cover> covers)
    implements Evidence {

  /**
   * The proof for one group of states.
   *
   * @param cells none if nothing moves the group
   * @param common for each block of {@link Ports}, the real scaling that all cells share
   */
  public record Cover(
      int[] states,
      Anchor anchor,
      Interconnection channels,
      List<double[][]> common,
      List<Cell> cells) {}

  /**
   * The proof at the first coupling and the nominal values.
   *
   * @param w none for Routh's test
   * @param approximants what stands for the delays there
   */
  public record Anchor(List<double[][]> w, List<Approximant> approximants) {}

  /** A complex matrix, by rows. */
  public record Parts(double[][] re, double[][] im) {
    void checkShape(int rows, int columns, String name) {
      Shapes.require(
          Stream.of(re, im).allMatch(part -> part.length == rows)
              && Stream.of(re, im)
                  .flatMap(Arrays::stream)
                  .allMatch(
                      row ->
                          row.length == columns && Arrays.stream(row).allMatch(Double::isFinite)),
          "%s must have %s rows and %s columns of finite numbers".formatted(name, rows, columns));
    }
  }

  /**
   * A box in absolute coordinates, on a band of frequencies that may end at infinity.
   *
   * @param first the scaling X at the band's start, as a block for each axis that has channels
   * @param last the same at its end
   * @param enclosures one for each of those axes that is not real
   * @param v the coordinates of the signals
   * @param y the slack, in those coordinates
   */
  public record Cell(
      Region box,
      double from,
      double to,
      List<Parts> first,
      List<Parts> last,
      List<Enclosure> enclosures,
      Parts v,
      Parts y) {
    /** Its box for a {@link Tiling}. */
    public Region extent() {
      return Tiling.onBand(box, from, to);
    }

    private void checkShape(Cover cover, int axes) {
      Shapes.require(
          box.low().length == axes
              && box.high().length == axes
              && IntStream.range(0, axes)
                  .allMatch(k -> box.low()[k] <= box.high()[k] && Double.isFinite(box.size(k))),
          "a cell needs finite ends in rising order, for the coupling's magnitude and for each"
              + " parameter");
      Shapes.require(
          from >= 0 && to > from && (from > 0 || Double.isFinite(to)),
          "a cell needs frequencies in rising order, and may not reach from 0 to infinity");
      List<int[]> blocks = cover.channels.blocks();
      for (List<Parts> scaling : List.of(first, last)) {
        Shapes.require(
            scaling.size() == blocks.size(), "X needs a block for each axis that has channels");
        for (int k = 0; k < blocks.size(); k++) {
          scaling.get(k).checkShape(blocks.get(k).length, blocks.get(k).length, "a block of X");
        }
      }
      Shapes.require(
          enclosures.stream().allMatch(Enclosure::isFinite),
          "an arc or a disc holds a number that is not finite");
      v.checkShape(cover.channels.signals(), cover.channels.signals(), "V");
      y.checkShape(cover.channels.signals(), 2 * cover.states.length, "Y");
    }
  }

  /** Checks the shape alone. */
  public FrequencyCertificate {
    Shapes.check(subject, uncertainty);
    Shapes.require(
        from >= 0 && to >= from && Double.isFinite(to),
        "from and to must be magnitudes, in rising order");
    Shapes.require(!uncertainty.parameters().isEmpty(), "covers need uncertain parameters");
    Shapes.require(
        uncertainty.probe() == null
            || (from == 0 && subject.boundary() == (subject.isDiscrete() ? 1 : 0)),
        "a loop's margin counts from 0, and has no decay rate");
    Shapes.requireEachStateOnce(covers.stream().map(Cover::states).toList(), subject.order());
    int axes = uncertainty.parameters().size() + 1;
    for (Cover cover : covers) {
      int n = cover.states.length;
      cover.anchor.w.forEach(w -> Shapes.order(w, "a W"));
      cover.common.forEach(x -> Shapes.order(x, "a common scaling"));
      Shapes.require(
          cover.cells.size() <= RobustCertificate.MOST_CELLS,
          "a group may have up to " + RobustCertificate.MOST_CELLS + " cells");
      Shapes.require(
          cover.cells.isEmpty() || cover.channels.signals() > 2 * n,
          "a group that has cells needs a channel");
      cover.channels.checkShape(n, axes);
      cover.cells.forEach(cell -> cell.checkShape(cover, axes));
    }
  }

  @Override
  public double start() {
    return uncertainty.side() * from + 0.0;
  }

  @Override
  public double end() {
    return uncertainty.side() * to + 0.0;
  }

  @Override
  public int format() {
    return 3;
  }

  @Override
  public Evidence about(Subject other, Uncertainty declared) {
    return new FrequencyCertificate(other, declared, from, to, covers);
  }
}
