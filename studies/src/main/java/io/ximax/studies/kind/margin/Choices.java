package io.ximax.studies.kind.margin;

import io.ximax.model.criteria.Criteria;
import io.ximax.model.criteria.Criterion;
import io.ximax.model.document.Fields;
import io.ximax.model.document.Names;
import io.ximax.model.document.Node;
import io.ximax.model.document.Numbers;
import io.ximax.model.modelfile.ModelFile;
import io.ximax.studies.kind.Nodes;
import io.ximax.studies.results.Setting;
import java.util.List;
import java.util.stream.Stream;

/** Lists of a margin study, whose every combination is a case. The models are given by name. */
record Choices(
    List<String> models, List<String> criteria, List<Boolean> fixGains, List<Double> decays) {
  /** One combination, for some model. */
  record Choice(Criterion criterion, boolean fixGains, double decay) {
    List<Setting> settings(ModelFile model) {
      return List.of(
          Setting.text("model", model.name()),
          Setting.text("criterion", criterion.name()),
          Setting.flag("fixGains", fixGains, fixGains ? "fixed gains" : "free gains"),
          Setting.number("decay", decay, false));
    }
  }

  /** Reads all but the models. What is not given is as in the fallback. */
  static Choices read(Fields fields, Choices fallback) {
    return new Choices(
        fallback.models,
        Nodes.list(
            fields,
            "criteria",
            fallback.criteria,
            node -> node.choice("criterion", Criteria.choices())),
        Nodes.list(fields, "fixGains", fallback.fixGains, node -> node.flag("fixGains")),
        Nodes.list(fields, "decay", fallback.decays, Choices::decay));
  }

  /** An item of {@code include}, which has other lists for some of these. */
  Choices varied(Node node) {
    Fields fields =
        Fields.of(node, "an item of include", "models", "criteria", "fixGains", "decay");
    List<String> chosen =
        Nodes.list(
            fields,
            "models",
            models,
            item -> {
              String name = item.text("a model's name");
              if (!models.contains(name)) {
                throw item.error(Names.unknown("model of this study", name, models));
              }
              return name;
            });
    return read(fields, new Choices(chosen, criteria, fixGains, decays));
  }

  private static double decay(Node node) {
    double rate = node.number("decay");
    if (rate < 0) {
      throw node.error("decay is a rate from 0 up, but is " + Numbers.format(rate));
    }
    return Math.abs(rate);
  }

  /** A model without gains runs once, as if they were fixed. */
  private List<Boolean> freedoms(ModelFile model) {
    return !models.contains(model.name()) ? List.of() : model.hasGains() ? fixGains : List.of(true);
  }

  long size(ModelFile model) {
    return (long) criteria.size() * freedoms(model).size() * decays.size();
  }

  Stream<Choice> of(ModelFile model) {
    return criteria.stream()
        .map(Criteria::named)
        .flatMap(
            criterion ->
                freedoms(model).stream()
                    .flatMap(
                        fixed ->
                            decays.stream().map(decay -> new Choice(criterion, fixed, decay))));
  }

  Node resolved() {
    return Nodes.mapping(
        Nodes.entry("models", models),
        Nodes.entry("criteria", criteria),
        Nodes.entry("fixGains", fixGains),
        Nodes.entry("decay", decays));
  }
}
