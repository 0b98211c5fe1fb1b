package io.ximax.studies.cli;

import io.ximax.model.criteria.Criteria;
import io.ximax.model.document.Names;
import io.ximax.model.document.Node;
import io.ximax.model.document.Place;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** The arguments that {@code analyze} and {@code optimize} share. */
final class ModelOptions {
  static final Place PLACE = new Place("command line", 0);

  @Parameters(
      paramLabel = "MODEL",
      description = "A built-in model's name, a model file, or a matrix file.")
  private String model = "";

  @Option(
      names = "--criterion",
      paramLabel = "C",
      split = ",",
      description =
          "classic, weighted, quadratic or full. May be repeated. Default: all but full, which only"
              + " a model with uncertain parameters gets too.")
  private List<String> criteria = new ArrayList<>();

  @Option(
      names = "--set",
      paramLabel = "NAME=VALUE",
      description =
          "Set a parameter, a gain, or the nominal coupling by its name. For a free gain that is"
              + " only the start of the search. May be repeated.")
  private List<String> assignments = new ArrayList<>();

  @Option(
      names = "--decay",
      paramLabel = "S",
      description = "Prove that solutions shrink like exp(-S t). Default: 0.")
  private String decay = "0";

  @Option(names = "--force", description = "Raise the limits on costly work.")
  private boolean force;

  static Node node(Object value) {
    return new Node.Scalar(value.toString(), PLACE);
  }

  Node model() {
    return node(model);
  }

  /** Those that are named, which may be none. */
  List<String> criteria() {
    return criteria.stream()
        .map(name -> node(name).choice("criterion", Criteria.choices()))
        .distinct()
        .toList();
  }

  double decay() {
    return node(decay).number("--decay");
  }

  boolean isForced() {
    return force;
  }

  Map<String, Double> values() {
    Map<String, Double> values = new LinkedHashMap<>();
    for (String assignment : assignments) {
      String[] sides = assignment.split("=", 2);
      if (sides.length < 2) {
        throw PLACE.error("--set needs NAME=VALUE, but has " + Names.quote(assignment));
      }
      String name = sides[0].strip();
      if (values.put(name, node(sides[1]).number("--set " + name)) != null) {
        throw PLACE.error("--set gives " + name + " twice");
      }
    }
    return values;
  }
}
