package io.ximax.model.modelfile;

import io.ximax.model.Limits;
import io.ximax.model.document.Node;
import io.ximax.model.document.Place;
import io.ximax.model.matrixfile.SparseMatrix;
import io.ximax.model.pencil.GainPencil;
import io.ximax.model.pencil.GainScales;
import io.ximax.model.system.Gain;
import io.ximax.model.system.Model;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * The frequencies and the gains of a plant, from which ximax chooses the limits and the starts that
 * a file leaves open.
 */
final class PlantScale {
  /** The limit of a gain allows this much loop gain, wherever the plant's own is least. */
  private static final double LOOP_GAIN = 1e3;

  /** A gain that seems to need this many times the least that any does, acts only by rounding. */
  private static final double IDLE = 1e12;

  /** It stands in for the limit while that is chosen. */
  static final Node ENDLESS = new Node.Scalar("1e30", new Place("limit", 0));

  private final GainScales scales;
  private final int first;
  private final double[] sizes;

  /** Takes a model whose last so many gains are the entries of a static feedback. */
  PlantScale(Node.Mapping written, Map<String, SparseMatrix> files, int count) {
    Node.Mapping plain = written.without("neutral").without("require").without("margins");
    Model model =
        new Compilation(
                new Compilation.Source(
                    ModelFile.fields(plain),
                    "",
                    files,
                    Map.of(),
                    MadeGains.of(plain, files),
                    own -> false),
                null)
            .model();
    List<GainPencil> pencils = GainPencil.of(model);
    if (pencils.stream().anyMatch(own -> own.order() > Limits.EXACT_MARGIN_STATES)) {
      throw written.error(
          "ximax chooses the limits of gains for up to %s states that all act on each other; give a 'limit'"
              .formatted(Limits.EXACT_MARGIN_STATES));
    }
    scales = new GainScales(pencils, Gain.values(model.gains()));
    first = model.gains().size() - count;
    List<double[]> all = Stream.of(scales.slowest(), scales.fastest()).map(scales::sizes).toList();
    double[] own =
        IntStream.range(first, first + count)
            .mapToDouble(k -> Math.max(all.get(0)[k], all.get(1)[k]))
            .toArray();
    double least = Arrays.stream(own).filter(Double::isFinite).min().orElse(1);
    double most = Arrays.stream(own).filter(size -> size < IDLE * least).max().orElse(1);
    sizes = Arrays.stream(own).map(size -> size < IDLE * least ? size : most).toArray();
  }

  /** The power of ten from a number up. */
  static double roundedUp(double value) {
    return Double.parseDouble("1e" + (int) Math.ceil(StrictMath.log10(value)));
  }

  /** That of one entry. */
  double limit(int entry) {
    return roundedUp(LOOP_GAIN * sizes[entry]);
  }

  /** The greatest. */
  double limit() {
    return IntStream.range(0, sizes.length).mapToDouble(this::limit).max().orElseThrow();
  }

  GainScales frequencies() {
    return scales;
  }

  /** The first entry's value at which the loop's gain is 1, on the real axis at some rate. */
  double unity(double rate) {
    double slope = scales.slopes(rate)[first];
    return slope == 0 ? sizes[0] : 1 / slope;
  }
}
