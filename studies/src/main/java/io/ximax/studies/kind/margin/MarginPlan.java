package io.ximax.studies.kind.margin;

import io.ximax.model.Heap;
import io.ximax.model.Note;
import io.ximax.model.assessment.Method;
import io.ximax.model.assessment.SizeGates;
import io.ximax.model.criteria.Criteria;
import io.ximax.model.criteria.Criterion;
import io.ximax.model.document.Documents;
import io.ximax.model.document.Fields;
import io.ximax.model.document.Names;
import io.ximax.model.document.Node;
import io.ximax.model.document.Place;
import io.ximax.model.document.PlacedException;
import io.ximax.model.expression.Scope;
import io.ximax.model.modelfile.ModelFile;
import io.ximax.model.system.Model;
import io.ximax.search.design.margin.MarginProblem;
import io.ximax.studies.kind.Digests;
import io.ximax.studies.kind.Kind;
import io.ximax.studies.kind.Nodes;
import io.ximax.studies.results.Merit;
import io.ximax.studies.results.Result;
import io.ximax.work.Once;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The models, criteria, choices of free gains and decay rates of a margin study. */
final class MarginPlan implements Kind.Plan {
  /** Beside an analysis: a run also holds the study's copy of its model, and its files' texts. */
  private static final double HEAP_OF_A_RUN = 1.5;

  private final Map<String, ModelFile> models = new LinkedHashMap<>();

  /** How each model's matrix files were read. A stored study has only their numbers, and these. */
  private final Map<String, List<Note>> readings = new LinkedHashMap<>();

  private final Choices main;
  private final List<Choices> included;
  private final Goal goal;

  /** Whether a stored copy of the study must name its goal. */
  private final boolean namesGoal;

  private final boolean global;
  private final SizeGates gates;
  private final List<PlacedException> refusals = new ArrayList<>();
  private final Set<Note> notes = new LinkedHashSet<>();

  MarginPlan(Fields fields, Path folder) {
    readModels(fields, folder);
    Node asked = fields.optional("goal");
    boolean suitsDecay = models.values().stream().allMatch(ModelFile::suitsDecayGoal);
    boolean wantsDecay = asked == null ? suitsDecay : Goal.read(asked) == Goal.DECAY;
    boolean loops = models.values().stream().allMatch(ModelFile::isLoop);
    boolean uncertain =
        models.values().stream().anyMatch(file -> file.isUncertain() || file.isLoop());
    main =
        Choices.read(
            fields,
            new Choices(
                List.copyOf(models.keySet()),
                wantsDecay ? List.of(Criteria.FULL.name()) : Criteria.defaults(uncertain, loops),
                List.of(false),
                List.of(0.0)));
    included = Nodes.list(fields, "include", List.of(), main::varied);
    // Without a required rate, a margin would reward a controller that hardly acts.
    boolean open = models.values().stream().allMatch(ModelFile::leavesControllerOpen);
    goal =
        (wantsDecay || (asked == null && open && !requiresRate())) && takesDecay(asked)
            ? Goal.DECAY
            : Goal.MARGIN;
    namesGoal = goal == Goal.DECAY || suitsDecay || open;
    Node bounded = fields.optional("global");
    global = bounded != null && bounded.flag("global");
    if (global
        && choices()
            .noneMatch(
                own ->
                    own.criteria().contains(Criteria.CLASSIC.name())
                        && own.fixGains().contains(false))) {
      throw fields
          .required("global")
          .error(
              "the bound over all gains needs the classic criterion, and gains that are not fixed");
    }
    Node force = fields.optional("force");
    gates = new SizeGates(force != null && force.flag("force"));
  }

  private void readModels(Fields fields, Path folder) {
    fields.required("models");
    for (Node node : Nodes.list(fields, "models", List.of(), item -> item)) {
      ModelFile model = ModelFile.of(node, folder);
      ModelFile earlier = models.putIfAbsent(model.name(), model);
      if (earlier != null
          && !Documents.toJson(earlier.resolved(text -> text))
              .equals(Documents.toJson(model.resolved(text -> text)))) {
        throw node.error(
            "two different models are named '" + model.name() + "'; give one of them another name");
      }
    }
    models.values().stream()
        .filter(model -> !model.notes().isEmpty())
        .forEach(model -> readings.put(model.name(), model.notes()));
    for (Node.Entry entry : fields.entries("readings")) {
      readings.put(entry.key(), entry.value().asList().stream().map(MarginPlan::note).toList());
    }
    readings.forEach((model, own) -> own.forEach(note -> remark(model, note)));
  }

  private boolean requiresRate() {
    return choices().flatMap(own -> own.decays().stream()).anyMatch(rate -> rate > 0);
  }

  /**
   * As a default, that goal gives way to other criteria and to fixed gains. Takes the key, if the
   * user gave it.
   */
  private boolean takesDecay(@Nullable Node asked) {
    boolean whole = choices().allMatch(own -> own.criteria().equals(List.of(Criteria.FULL.name())));
    if (asked != null && !whole) {
      throw asked.error("the goal decay needs the full criterion alone; leave out the others");
    }
    return asked != null || (whole && choices().anyMatch(own -> own.fixGains().contains(false)));
  }

  private static Note note(Node node) {
    Fields stored = Fields.of(node, "a reading", "code", "text");
    return new Note(Note.Code.labelled(stored.text("code", "")), stored.text("text", ""));
  }

  private static Node stored(Note note) {
    return Nodes.mapping(
        Nodes.entry("code", note.code().label()), Nodes.entry("text", note.text()));
  }

  private void remark(String model, Note note) {
    notes.add(note.code().note("%s: %s", model, note.text()));
  }

  private Stream<Choices> choices() {
    return Stream.concat(Stream.of(main), included.stream());
  }

  private Stream<Choices.Choice> choicesOf(ModelFile file) {
    return choices().flatMap(own -> own.of(file)).distinct();
  }

  @Override
  public long size() {
    return models.values().stream()
        .flatMap(file -> choices().map(own -> own.size(file)))
        .mapToLong(size -> size)
        .sum();
  }

  @Override
  public List<Kind.Case> cases() {
    List<Kind.Case> cases = new ArrayList<>();
    for (ModelFile file : models.values()) {
      Optional<Model> written = compiled(file);
      Supplier<String> digest =
          new Once<>(
              () ->
                  Digests.of(file.resolved(Digests::of).without("description").without("format")));
      Map<Criterion, Optional<Note>> skipped = new HashMap<>();
      for (Choices.Choice choice : choicesOf(file).toList()) {
        Optional<Note> note =
            skipped.computeIfAbsent(
                choice.criterion(),
                own -> written.flatMap(model -> Method.of(own, model).obstacle(gates)));
        note.ifPresentOrElse(
            own -> remark(file.name(), own),
            () ->
                cases.add(
                    new Kind.Case(
                        choice.settings(file),
                        digest,
                        (route, values) ->
                            job(
                                new MarginProblem(
                                    written
                                        .filter(model -> values.isEmpty())
                                        .orElseGet(() -> file.compile(values)),
                                    choice.criterion(),
                                    choice.decay(),
                                    choice.fixGains()),
                                route,
                                values,
                                readings.getOrDefault(file.name(), List.of())))));
      }
    }
    return cases;
  }

  private Kind.Job job(
      MarginProblem problem, String route, Map<String, Double> values, List<Note> read) {
    return goal == Goal.DECAY
        ? new DecayJob(problem, route, values, gates.forced(), read)
        : new MarginJob(problem, route, global, values, gates.forced(), read);
  }

  @Override
  public Optional<Merit> merit() {
    return Optional.of(goal.merit());
  }

  private Optional<Model> compiled(ModelFile file) {
    Model model;
    try {
      model = file.compile();
    } catch (PlacedException refusal) {
      refusals.add(refusal);
      return Optional.empty();
    }
    Heap.require("a run on " + file.name(), HEAP_OF_A_RUN * model.heap());
    return Optional.of(model);
  }

  @Override
  public void check() {
    if (!refusals.isEmpty()) {
      throw refusals.get(0);
    }
  }

  @Override
  public boolean asksMoreThan(Result.Answered answer) {
    return global
        && answer.findings() instanceof MarginResult result
        && result.isUnder(Criteria.CLASSIC)
        && !result.question().fixGains()
        && Double.isNaN(result.globalBound())
        && answer.notes().stream().noneMatch(note -> note.code() == Note.Code.GLOBAL_BOUND_SKIPPED);
  }

  @Override
  public List<Note> notes() {
    return List.copyOf(notes);
  }

  @Override
  public Set<Note> readings() {
    return readings.values().stream().flatMap(List::stream).collect(Collectors.toSet());
  }

  @Override
  public String settable(String name, Place place) {
    String plain = Scope.name(name, false, place);
    for (ModelFile model : models.values()) {
      List<String> names =
          Stream.concat(model.settableNames().stream(), Stream.of(model.couplingName())).toList();
      if (!names.contains(plain)) {
        throw place.error(
            "in model " + model.name() + ", " + Names.unknown("parameter or gain", plain, names));
      }
    }
    return plain;
  }

  @Override
  public List<Node.Entry> resolved(UnaryOperator<String> store) {
    List<Node.Entry> entries =
        new ArrayList<>(
            List.of(
                Nodes.entry("criteria", main.criteria()),
                Nodes.entry("fixGains", main.fixGains()),
                Nodes.entry("decay", main.decays()),
                Nodes.entry("force", gates.forced()),
                Nodes.entry(
                    "models",
                    models.values().stream().map(model -> model.resolved(store)).toList())));
    if (!included.isEmpty()) {
      entries.add(Nodes.entry("include", included.stream().map(Choices::resolved).toList()));
    }
    if (namesGoal) {
      entries.add(Nodes.entry("goal", goal.label()));
    }
    if (global) {
      entries.add(Nodes.entry("global", true));
    }
    if (!readings.isEmpty()) {
      Map<String, List<Node>> stored = new LinkedHashMap<>();
      readings.forEach(
          (model, own) -> stored.put(model, own.stream().map(MarginPlan::stored).toList()));
      entries.add(Nodes.entry("readings", stored));
    }
    return entries;
  }
}
