package io.ximax.studies.kind.margin;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.ximax.model.assessment.Finding;
import io.ximax.model.assessment.Modes;
import io.ximax.model.matrixfile.MatWriter;
import io.ximax.model.system.Model;
import io.ximax.model.system.Partition;
import io.ximax.studies.results.Json;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import org.ejml.data.Complex_F64;
import org.ejml.data.DMatrixRMaj;

/**
 * Gains and G_i with their margin. Without eigenvalues, the decay rate is NaN. Of the margin and
 * the proved decay rate, the one that is not the goal is NaN.
 */
record Design(
    double margin,
    double provedDecay,
    Map<String, Double> gains,
    List<DMatrixRMaj> g,
    int[] exponents,
    double decayRate,
    List<Complex_F64> eigenvalues,
    Optional<DMatrixRMaj> k,
    Optional<ControllerFigures> controller,
    Links links) {
  /** One that has only its gains so far. */
  static Design of(Model model, Map<String, Double> gains, Finding<Modes> modes) {
    return new Design(
        Double.NaN,
        Double.NaN,
        gains,
        List.of(),
        new int[0],
        modes.value().map(Modes::decayRate).orElse(Double.NaN),
        modes.value().map(Modes::eigenvalues).orElse(List.of()),
        model.feedback().map(feedback -> feedback.matrix(gains)),
        ControllerFigures.of(model, gains),
        Links.NONE);
  }

  Design withMargin(double value, List<DMatrixRMaj> functions, int[] powers, Links shares) {
    return new Design(
        value,
        provedDecay,
        gains,
        functions,
        powers,
        decayRate,
        eigenvalues,
        k,
        controller,
        shares);
  }

  Design withDecay(double rate) {
    return new Design(
        margin, rate, gains, g, exponents, decayRate, eigenvalues, k, controller, links);
  }

  /** That of the two which is the goal. */
  double merit() {
    return Double.isNaN(provedDecay) ? margin : provedDecay;
  }

  /** The start of design.mat: its gains, and its K or its controller. */
  MatWriter matFile(Partition partition) {
    double[] values = gains.values().stream().mapToDouble(value -> value).toArray();
    MatWriter file = new MatWriter();
    k.ifPresent(matrix -> file.matrix("K", matrix));
    controller.ifPresent(own -> own.addTo(file));
    return file.matrix("gains", DMatrixRMaj.wrap(1, values.length, values))
        .texts("gainNames", List.copyOf(gains.keySet()))
        .texts("subsystems", partition.names())
        .texts("states", partition.states());
  }

  static Design fromJson(JsonNode design) {
    return new Design(
        Json.value(design.path("margin")),
        Json.value(design.path("provedDecay")),
        Json.toNumbers(design.path("gains")),
        Json.toMatrices(design.path("G")),
        IntStream.range(0, design.path("G").size())
            .map(i -> design.path("exponents").path(i).asInt())
            .toArray(),
        Json.value(design.path("decayRate")),
        design
            .path("eigenvalues")
            .valueStream()
            .map(pair -> new Complex_F64(Json.value(pair.path(0)), Json.value(pair.path(1))))
            .toList(),
        Optional.ofNullable(design.get("K")).map(Json::toMatrix),
        ControllerFigures.fromJson(design.path("controller")),
        Links.fromJson(design));
  }

  ObjectNode toJson() {
    ObjectNode design = Json.object().set("margin", Json.number(margin));
    if (!Double.isNaN(provedDecay)) {
      design.put("provedDecay", provedDecay);
    }
    design.set("gains", Json.numbers(gains));
    k.ifPresent(matrix -> design.set("K", Json.matrix(matrix)));
    controller.ifPresent(own -> design.set("controller", own.toJson()));
    design.set("G", Json.matrices(g));
    if (Arrays.stream(exponents).anyMatch(exponent -> exponent != 0)) {
      Arrays.stream(exponents).forEach(design.putArray("exponents")::add);
    }
    links.addTo(design);
    design.set("decayRate", Json.number(decayRate));
    List<ArrayNode> pairs =
        eigenvalues.stream().map(value -> Json.numbers(value.real, value.imaginary)).toList();
    return design.set("eigenvalues", pairs.isEmpty() ? null : Json.array().addAll(pairs));
  }
}
