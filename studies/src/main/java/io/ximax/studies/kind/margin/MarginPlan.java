package io.ximax.studies.kind.margin;

import io.ximax.model.Heap;
import io.ximax.model.Note;
import io.ximax.model.Once;
import io.ximax.model.assessment.SizeGates;
import io.ximax.model.criteria.Criteria;
import io.ximax.model.criteria.Criterion;
import io.ximax.model.document.Documents;
import io.ximax.model.document.Fields;
import io.ximax.model.document.Names;
import io.ximax.model.document.Node;
import io.ximax.model.document.Numbers;
import io.ximax.model.document.Place;
import io.ximax.model.expression.Scope;
import io.ximax.model.modelfile.ModelFile;
import io.ximax.model.system.Model;
import io.ximax.search.design.margin.MarginProblem;
import io.ximax.studies.kind.Digests;
import io.ximax.studies.kind.Kind;
import io.ximax.studies.kind.Nodes;
import io.ximax.studies.results.Setting;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;

/** The models, criteria, choices of free gains and decay rates of a margin study. */
final class MarginPlan implements Kind.Plan {
  /** Beside an analysis: a run also holds the study's copy of its model, and its files' texts. */
  private static final double HEAP_OF_A_RUN = 1.5;

  private final Map<String, ModelFile> models = new LinkedHashMap<>();

  /** How each model's matrix files were read. A stored study has only their numbers, and these. */
  private final Map<String, List<Note>> readings = new LinkedHashMap<>();

  private final List<String> criteria;
  private final List<Boolean> fixGains;
  private final List<Double> decays;
  private final boolean global;
  private final SizeGates gates;
  private final Set<Note> notes = new LinkedHashSet<>();

  MarginPlan(Fields fields, Path folder) {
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
    criteria =
        Nodes.list(
            fields,
            "criteria",
            Criteria.defaults(models.values().stream().anyMatch(ModelFile::isUncertain)),
            node -> node.choice("criterion", Criteria.choices()));
    fixGains = Nodes.list(fields, "fixGains", List.of(false), node -> node.flag("fixGains"));
    decays = Nodes.list(fields, "decay", List.of(0.0), MarginPlan::decay);
    Node bounded = fields.optional("global");
    global = bounded != null && bounded.flag("global");
    if (global && !(criteria.contains(Criteria.CLASSIC.name()) && fixGains.contains(false))) {
      throw fields
          .required("global")
          .error(
              "the bound over all gains needs the classic criterion, and gains that are not fixed");
    }
    Node force = fields.optional("force");
    gates = new SizeGates(force != null && force.flag("force"));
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

  private static double decay(Node node) {
    double rate = node.number("decay");
    if (rate < 0) {
      throw node.error("decay is a rate from 0 up, but is " + Numbers.format(rate));
    }
    return Math.abs(rate);
  }

  @Override
  public long size() {
    long choices =
        models.values().stream().mapToLong(model -> model.hasGains() ? fixGains.size() : 1).sum();
    return choices * criteria.size() * decays.size();
  }

  @Override
  public List<Kind.Case> cases() {
    List<Kind.Case> cases = new ArrayList<>();
    for (ModelFile file : models.values()) {
      Model written = file.compile();
      Heap.require("a run on " + file.name(), HEAP_OF_A_RUN * written.heap());
      Supplier<String> digest =
          new Once<>(
              () ->
                  Digests.of(file.resolved(Digests::of).without("description").without("format")));
      for (Criterion criterion : criteria.stream().map(Criteria::named).toList()) {
        Note skipped = gates.onCriterion(criterion, written).orElse(null);
        if (skipped != null) {
          remark(file.name(), skipped);
          continue;
        }
        for (boolean fixed : file.hasGains() ? fixGains : List.of(true)) {
          for (double decay : decays) {
            List<Setting> settings =
                List.of(
                    Setting.text("model", file.name()),
                    Setting.text("criterion", criterion.name()),
                    Setting.flag("fixGains", fixed, fixed ? "fixed gains" : "free gains"),
                    Setting.number("decay", decay, false));
            cases.add(
                new Kind.Case(
                    settings,
                    digest,
                    (route, values) ->
                        new MarginJob(
                            new MarginProblem(
                                values.isEmpty() ? written : file.compile(values),
                                criterion,
                                decay,
                                fixed),
                            route,
                            global,
                            values,
                            gates.forced(),
                            readings.getOrDefault(file.name(), List.of()))));
          }
        }
      }
    }
    return cases;
  }

  @Override
  public List<Note> notes() {
    return List.copyOf(notes);
  }

  @Override
  public String settable(String name, Place place) {
    String plain = Scope.name(name, false, place);
    for (ModelFile model : models.values()) {
      if (!model.settableNames().contains(plain)) {
        throw place.error(
            "in model "
                + model.name()
                + ", "
                + Names.unknown("parameter or gain", plain, model.settableNames()));
      }
    }
    return plain;
  }

  @Override
  public List<Node.Entry> resolved(UnaryOperator<String> store) {
    List<Node.Entry> entries =
        new ArrayList<>(
            List.of(
                Nodes.entry("criteria", criteria),
                Nodes.entry("fixGains", fixGains),
                Nodes.entry("decay", decays),
                Nodes.entry("force", gates.forced()),
                Nodes.entry(
                    "models",
                    models.values().stream().map(model -> model.resolved(store)).toList())));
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
