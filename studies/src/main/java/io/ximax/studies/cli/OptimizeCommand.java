package io.ximax.studies.cli;

import io.ximax.model.criteria.Criteria;
import io.ximax.model.document.Documents;
import io.ximax.model.document.Node;
import io.ximax.search.design.Routes;
import io.ximax.search.optimizer.Search;
import io.ximax.studies.batch.StudyFolder;
import io.ximax.studies.kind.Digests;
import io.ximax.studies.kind.Nodes;
import io.ximax.studies.study.Ids;
import io.ximax.studies.study.Study;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** {@code ximax optimize}: a study of one model, made from flags. */
@Command(
    name = "optimize",
    description = "Maximize a model's margin over the G_i and the gains.",
    footer = {
      "  ximax optimize skylab-active --decay 0.03",
      "  ximax optimize plant.yaml --criterion classic --global"
    })
final class OptimizeCommand implements Callable<Integer> {
  @Mixin private ModelOptions options = new ModelOptions();

  @Option(
      names = "--optimizer",
      paramLabel = "O",
      description = "auto (the default), convex, cma-es, bobyqa, nelder-mead or genetic.")
  private String optimizer = Routes.AUTO;

  @Option(
      names = "--goal",
      paramLabel = "G",
      description =
          "margin, or decay for the greatest decay rate. Default: margin, but decay for a loop with"
              + " nothing uncertain.")
  private @Nullable String goal;

  @Option(names = "--fix-gains", description = "Keep the gains, and optimize only the G_i.")
  private boolean fixGains;

  @Option(
      names = "--global",
      description =
          "Also bound the classic margin over all gains in their box, to 0.2%% or until the time is"
              + " spent.")
  private boolean global;

  @Option(names = "--seed", paramLabel = "N", description = "The seed of the search. Default: 1.")
  private String seed = "1";

  @Option(
      names = "--starts",
      paramLabel = "N",
      description = "Independent starts, which run in parallel. Default: 2.")
  private String starts = Integer.toString(Search.DEFAULT_STARTS);

  @Option(
      names = "--out",
      paramLabel = "DIR",
      description = "The folder for results. Default: results/<model>-<hash of the settings>.")
  private @Nullable Path out;

  @Mixin private BatchOptions batch = new BatchOptions();
  @Mixin private Output output = new Output();

  @Override
  public Integer call() throws InterruptedException {
    Map<String, Node> keys = new LinkedHashMap<>();
    keys.put("models", options.model());
    if (!options.criteria().isEmpty()) {
      keys.put(
          "criteria",
          Nodes.of(
              options.criteria().stream()
                  .sorted(Comparator.comparingInt(Criteria.choices()::indexOf))
                  .toList()));
    }
    Map.of(
            "optimizers",
            optimizer,
            "fixGains",
            fixGains,
            "seeds",
            seed,
            "starts",
            starts,
            "decay",
            options.decay(),
            "force",
            options.isForced())
        .forEach((key, value) -> keys.put(key, ModelOptions.node(value)));
    if (goal != null) {
      keys.put("goal", ModelOptions.node(goal));
    }
    keys.put("global", ModelOptions.node(global));
    keys.put("set", mapping(options.values(), ModelOptions::node));
    Node.Mapping document = batch.withBudget(mapping(keys, node -> node));

    Study study = new Study(document, null, Path.of("")).checked();
    String settings =
        Documents.toJson(
            study.resolved(StudyFolder::matrixName).without("budget").without("readings"));
    return batch.carryOut(
        study,
        out != null
            ? out
            : Path.of(
                "results", Ids.slug(study.name(), 60) + "-" + Digests.of(settings).substring(0, 8)),
        output);
  }

  private static <T> Node.Mapping mapping(Map<String, T> values, Function<T, Node> node) {
    return new Node.Mapping(
        values.entrySet().stream()
            .map(
                entry ->
                    new Node.Entry(
                        entry.getKey(), ModelOptions.PLACE, node.apply(entry.getValue())))
            .toList(),
        ModelOptions.PLACE);
  }
}
