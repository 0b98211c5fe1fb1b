package io.ximax.studies.study;

import io.ximax.model.Note;
import io.ximax.model.document.Fields;
import io.ximax.model.document.Node;
import io.ximax.model.document.Numbers;
import io.ximax.search.design.Routes;
import io.ximax.search.optimizer.Search;
import io.ximax.studies.kind.Digests;
import io.ximax.studies.kind.Kind;
import io.ximax.studies.kind.Nodes;
import io.ximax.studies.results.Json;
import io.ximax.studies.results.Merit;
import io.ximax.studies.results.Setting;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A study file that has been read. Its runs are the product of its lists. Immutable. */
public final class Study {
  private static final int MOST_RUNS = 100_000;
  private static final List<String> KEYS =
      List.of(
          "format",
          "name",
          "description",
          "kind",
          "optimizers",
          "seeds",
          "starts",
          "set",
          "sweep",
          "budget",
          "dropped");

  private final Kind kind;
  private final Kind.Plan plan;
  private final String name;
  private final String description;
  private final List<String> optimizers;
  private final List<Long> seeds;
  private final int starts;
  private final Map<String, Double> set = new TreeMap<>();
  private final Sweep sweep;
  private final Allowance allowance;

  /** In a stored study, the seeds and sweep values that its latest version no longer lists. */
  private final Map<String, Set<String>> dropped = new TreeMap<>();

  private final List<Kind.Case> cases;

  /**
   * Reads a document whose paths are relative to a folder. Without a name of its own or a fallback,
   * the study is named after its first model.
   */
  public Study(Node document, @Nullable String fallbackName, Path folder) {
    Node.Mapping root = document.asMapping("a study file");
    Fields.checkFormat(root, Json.FORMAT);
    if (root.find("subsystems").isPresent() || root.find("A").isPresent()) {
      throw root.error(
          "this is a model file, not a study; use 'ximax optimize', or list it under 'models' in a"
              + " study file");
    }
    kind = Kinds.of(root);
    Fields fields =
        new Fields(
            root, "a study file", Stream.concat(KEYS.stream(), kind.keys().stream()).toList());

    description = fields.text("description", "");
    plan = kind.read(fields, folder);
    optimizers =
        Nodes.list(
            fields,
            "optimizers",
            List.of(Routes.AUTO),
            node -> node.choice("optimizer", Routes.names()));
    seeds =
        Nodes.list(
            fields,
            "seeds",
            List.of(1L),
            node -> node.wholeNumber("a seed", Long.MIN_VALUE, Long.MAX_VALUE));
    Node given = fields.optional("starts");
    starts = given == null ? Search.DEFAULT_STARTS : (int) given.wholeNumber("starts", 1, 1024);
    for (Node.Entry entry : fields.entries("set")) {
      set.put(plan.settable(entry.key(), entry.place()), entry.value().number(entry.key()));
    }
    sweep = new Sweep(fields.entries("sweep"), plan, set.keySet(), MOST_RUNS);
    allowance = Allowance.read(fields.optional("budget"));
    for (Node.Entry entry : fields.entries("dropped")) {
      dropped.put(
          entry.key(),
          entry.value().asList().stream()
              .map(item -> item.text("a value"))
              .collect(Collectors.toCollection(LinkedHashSet::new)));
    }
    double size = sweep.size() * (double) plan.size() * optimizers.size() * seeds.size();
    if (size > MOST_RUNS) {
      throw root.error(
          "the study has "
              + Numbers.format(size)
              + " runs, above the limit of "
              + MOST_RUNS
              + "; split it into several");
    }
    cases = plan.cases();
    if (cases.isEmpty()) {
      throw root.error(
          "nothing is left to run. "
              + notes().stream().map(Note::text).collect(Collectors.joining("; ")));
    }
    name = fields.text("name", Objects.requireNonNullElse(fallbackName, cases.get(0).model()));
  }

  /** Poses each problem once, so that bad input is refused before anything is written. */
  public Study checked() {
    plan.check();
    for (Kind.Case own : cases.subList(0, Math.min(cases.size(), 200))) {
      optimizers.forEach(optimizer -> Objects.requireNonNull(own.job().apply(optimizer, set)));
    }
    return this;
  }

  public Kind kind() {
    return kind;
  }

  /** The figure that its runs optimize. */
  public Merit merit() {
    return plan.merit().orElseGet(kind::merit);
  }

  public String name() {
    return name;
  }

  public String description() {
    return description;
  }

  /** What was left out of the study, and why. */
  public List<Note> notes() {
    return plan.notes();
  }

  /** Those on how its models were read, as their runs repeat them. */
  public Set<Note> readings() {
    return plan.readings();
  }

  /** Whether the latest version of a stored study still lists a run's seed and sweep values. */
  public boolean asksFor(Run run) {
    return run.settings().stream()
        .filter(s -> s.swept() || s.isOneOf("seed"))
        .noneMatch(
            s ->
                dropped
                    .getOrDefault(s.swept() ? "sweep." + s.name() : "seeds", Set.of())
                    .contains(s.exact()));
  }

  public List<Run> runs() {
    List<Run> runs = new ArrayList<>();
    List<Map<String, Double>> points = sweep.points();
    for (Kind.Case own : cases) {
      for (Map<String, Double> point : points) {
        Map<String, Double> values = new TreeMap<>(set);
        values.putAll(point);
        for (String optimizer : optimizers) {
          List<Setting> shared = new ArrayList<>(own.settings());
          point.forEach((parameter, value) -> shared.add(Setting.number(parameter, value, true)));
          shared.add(Setting.text("optimizer", optimizer));
          for (long seed : seeds) {
            List<Setting> settings =
                Stream.concat(shared.stream(), Stream.of(Setting.whole("seed", seed))).toList();
            runs.add(
                new Run(
                    Ids.of(settings),
                    kind,
                    merit(),
                    settings,
                    values,
                    seed,
                    starts,
                    allowance,
                    () -> Digests.of(Nodes.of(List.of(own.digest().get(), values))),
                    () -> own.job().apply(optimizer, values),
                    plan::asksMoreThan));
          }
        }
      }
    }
    return runs;
  }

  /** The study as a document that needs no other file but those that go through the store. */
  public Node.Mapping resolved(UnaryOperator<String> store) {
    List<Node.Entry> entries =
        new ArrayList<>(
            List.of(
                Nodes.entry("format", Json.FORMAT),
                Nodes.entry("name", name),
                Nodes.entry("description", description),
                Nodes.entry("kind", kind.name()),
                Nodes.entry("optimizers", optimizers),
                Nodes.entry("seeds", seeds),
                Nodes.entry("starts", starts),
                Nodes.entry("set", set),
                Nodes.entry("sweep", sweep.values()),
                Nodes.entry("budget", allowance.resolved()),
                Nodes.entry("dropped", dropped)));
    entries.addAll(plan.resolved(store));
    return Nodes.mapping(entries.toArray(Node.Entry[]::new));
  }
}
