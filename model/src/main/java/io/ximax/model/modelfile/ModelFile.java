package io.ximax.model.modelfile;

import io.ximax.Internal;
import io.ximax.model.InputException;
import io.ximax.model.Note;
import io.ximax.model.document.Documents;
import io.ximax.model.document.Fields;
import io.ximax.model.document.InputFiles;
import io.ximax.model.document.Names;
import io.ximax.model.document.Node;
import io.ximax.model.expression.Scope;
import io.ximax.model.matrixfile.FileMatrix;
import io.ximax.model.matrixfile.SparseMatrix;
import io.ximax.model.system.Model;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A model file that has been read, with the matrix files that it names. Immutable. */
public final class ModelFile {
  private static final int FORMAT = 1;

  private static final List<String> KEYS =
      List.of(
          "format",
          "name",
          "description",
          "parameters",
          "gains",
          "uncertain",
          "cones",
          "links",
          "coupling",
          "states",
          "subsystems",
          "dt",
          "neutral",
          "equations",
          "plant",
          "controller",
          "margins",
          "require",
          "A",
          "E",
          "B",
          "K",
          "C");

  /** The document as it is written, and with its subsystems. */
  private final Node.Mapping asWritten;

  private final Node.Mapping root;
  private final Fields fields;
  private final String name;
  private final boolean loop;
  private final boolean signalsFound;
  private final Map<String, SparseMatrix> files;
  private final @Nullable MadeGains made;
  private final List<Note> notes = new ArrayList<>();

  private ModelFile(
      Node.Mapping written, String fallbackName, NamedMatrices named, List<Note> earlier) {
    notes.addAll(earlier);
    Node.Mapping model = withSubsystems(written, named.blocks());
    Fields given = fields(model);
    name = given.text("name", fallbackName);
    if (Stream.of(NamedMatrices.KEYS, List.of("equations"), LoopForm.KEYS)
            .filter(form -> form.stream().anyMatch(key -> given.optional(key) != null))
            .count()
        != 1) {
      throw model.error(
          "a model needs its dynamics in one form: either 'equations' or the matrix 'A', or 'plant'"
              + " and 'controller'");
    }
    files = named.arranged(given, notes::add);
    asWritten = withSignals(model);
    signalsFound = !asWritten.equals(model);
    loop = LoopSigns.isLoop(fields(asWritten));
    root = withFound(asWritten);
    fields = fields(root);
    made = MadeGains.of(root, files);
    if (given.optional("subsystems") == null && !loop) {
      notes.add(
          Note.Code.PARTITION_FOUND.note(
              "ximax chose the subsystems. To keep or change them, put this line in a model file:"
                  + " %s",
              FoundSubsystems.line(fields.required("subsystems"))));
    }
  }

  private ModelFile(ModelFile original, Node subsystems) {
    name = original.name;
    loop = original.loop;
    signalsFound = original.signalsFound;
    files = original.files;
    asWritten = original.asWritten;
    root = asWritten.with("subsystems", subsystems);
    fields = fields(root);
    made = MadeGains.of(root, files);
  }

  /** Lists the signals of equations as their states, if it lists none. */
  private static Node.Mapping withSignals(Node.Mapping model) {
    Fields own = fields(model);
    if (own.optional("equations") == null
        || own.optional("states") != null
        || own.optional("subsystems") != null) {
      return model;
    }
    List<String> signals =
        new EquationForm(
                own.required("equations"), new Declarations(own, Map.of(), null, null).scope())
            .signals();
    return model.with(
        "states",
        new Node.Sequence(
            signals.stream().<Node>map(signal -> new Node.Scalar(signal, model.place())).toList(),
            model.place()));
  }

  /** A loop is one subsystem unless it says otherwise. */
  private Node.Mapping withFound(Node.Mapping model) {
    Fields own = fields(model);
    return own.optional("subsystems") == null
            && LoopForm.KEYS.stream().allMatch(key -> own.optional(key) == null)
        ? model.with("subsystems", loop ? finder(model).single() : finder(model).find())
        : model;
  }

  private FoundSubsystems finder(Node.Mapping model) {
    return new FoundSubsystems(model, fields(model), files, trial -> trial(trial, Map.of()));
  }

  /** Compiles a change of the document. */
  private Compilation trial(Node.Mapping model, Map<String, Double> overrides) {
    Fields own = fields(model);
    return new Compilation(
        new Compilation.Source(
            own, name, files, overrides, MadeGains.of(model, files), count -> false),
        null);
  }

  private boolean takesNeutral(int count, Map<String, Double> overrides) {
    try {
      Node.Mapping changed =
          asWritten.with("neutral", new Node.Scalar(Integer.toString(count), root.place()));
      return trial(withFound(changed), overrides).model().system().partition().stateCount() > 0;
    } catch (InputException | ArithmeticException refused) {
      return false;
    }
  }

  /**
   * The same with the subsystems that a certificate was made for, if ximax chooses them and the
   * model means the same with any. Takes its states and the sizes that it records, which releases
   * up to 1.1.0 did not.
   */
  @Internal
  public Optional<ModelFile> withSubsystemsOf(List<String> states, int[] sizes) {
    FoundSubsystems finder = finder(asWritten);
    return fields(asWritten).optional("subsystems") != null || loop || !finder.areFree()
        ? Optional.empty()
        : (sizes.length == 0 ? Optional.of(finder.atOwnGains()) : finder.given(states, sizes))
            .map(subsystems -> new ModelFile(this, subsystems));
  }

  static Fields fields(Node.Mapping model) {
    return new Fields(model, "a model file", KEYS);
  }

  private static ModelFile ofDocument(Node document, String fallbackName, Path folder) {
    if (!(document instanceof Node.Mapping mapping)) {
      throw document.error(
          "a model file is made of 'key: value' lines; for a matrix, write one with 'A: FILE'");
    }
    if (mapping.find("models").isPresent() || mapping.find("kind").isPresent()) {
      throw document.error("this is a study file, not a model; use 'ximax run'");
    }
    Node feedthrough = mapping.find("D").orElse(null);
    if (feedthrough != null) {
      throw feedthrough.error(
          "a model has no D. Remove it if it is 0 or there is no K, since it then has no effect on"
              + " stability. Otherwise give K (I - D K)^-1 as K");
    }
    LoopForm.refuseOtherKeys(mapping);
    Fields.checkFormat(mapping, FORMAT);
    NamedMatrices named = new NamedMatrices(fields(mapping), folder);
    List<Note> notes = new ArrayList<>();
    return new ModelFile(
        new InnerMatrices(folder, notes::add).writtenOut(mapping), fallbackName, named, notes);
  }

  /** The blocks of a cell array are the subsystems, unless the file names its own. */
  private static Node.Mapping withSubsystems(Node.Mapping model, List<Integer> sizes) {
    if (sizes.isEmpty() || model.find("subsystems").filter(node -> !node.isBlank()).isPresent()) {
      return model;
    }
    return model.with(
        "subsystems",
        new Node.Sequence(
            sizes.stream()
                .<Node>map(size -> new Node.Scalar(size.toString(), model.place()))
                .toList(),
            model.place()));
  }

  /**
   * Reads a YAML or JSON model file, or a matrix file that stands for one.
   *
   * @throws InputException if the file, or one that it names, cannot be read
   */
  public static ModelFile read(Path file) {
    if (BareMatrix.recognizes(file)) {
      Map<String, FileMatrix> matrices = new LinkedHashMap<>();
      List<Note> notes = new ArrayList<>();
      Node.Mapping model = BareMatrix.read(file, matrices, notes::add);
      return new ModelFile(model, InputFiles.stem(file), new NamedMatrices(matrices), notes);
    }
    return ofDocument(Documents.read(file), InputFiles.stem(file), InputFiles.folderOf(file));
  }

  /** Reads the text of a model file. Matrix files are looked for in the working directory. */
  public static ModelFile parse(String text) {
    return ofDocument(Documents.parse(text, "model"), "model", Path.of(""));
  }

  public static List<String> builtInNames() {
    return BuiltInModels.NAMES;
  }

  public static ModelFile builtIn(String name) {
    return ofDocument(Documents.parse(builtInText(name), name), name, Path.of(""));
  }

  /** A built-in model as the text of its file. */
  public static String builtInText(String name) {
    return BuiltInModels.text(name);
  }

  /** Takes a built-in name, a path relative to a folder, or a whole model written in place. */
  @Internal
  public static ModelFile of(Node node, Path folder) {
    if (node instanceof Node.Mapping) {
      return ofDocument(node, "model", folder);
    }
    String name = node.text("a model");
    if (BuiltInModels.NAMES.contains(name)) {
      return builtIn(name);
    }
    Path file = InputFiles.resolve(folder, name, node.place());
    if (!Files.exists(file) && !name.contains(".") && !name.contains("/")) {
      throw node.error(
          Names.unknown("model", name, BuiltInModels.NAMES) + ". No file has that name either");
    }
    return read(file);
  }

  public String name() {
    return name;
  }

  /**
   * How it was read: from which variables, in which order, and with which subsystems if it names
   * none.
   */
  public List<Note> notes() {
    return List.copyOf(notes);
  }

  @Internal
  public boolean hasGains() {
    return (made != null && !made.names().isEmpty()) || !fields.entries("gains").isEmpty();
  }

  /** Whether it has a plant, margins, a delay or a dynamic block. */
  @Internal
  public boolean isLoop() {
    return loop;
  }

  /**
   * Whether its gains are tuned for their decay rate unless the user says otherwise. It has some,
   * and nothing that ξ would change, and no release up to 1.1.0 could read it.
   */
  @Internal
  public boolean suitsDecayGoal() {
    Node subsystems = fields.optional("subsystems");
    return hasGains()
        && !Declarations.statesCoupling(fields)
        && Stream.of("uncertain", "cones", "links")
            .noneMatch(key -> PerturbationRules.declares(fields, key))
        && (subsystems == null
            || Layout.read(fields, fields.optional("A") == null).partition().count() == 1)
        && (loop || (made instanceof FeedbackPattern pattern && pattern.isOpen()) || !isAsListed());
  }

  /** Whether ximax writes its controller, and ξ would at most widen what is uncertain. */
  @Internal
  public boolean leavesControllerOpen() {
    return made instanceof ControllerStructure
        && hasGains()
        && !Declarations.statesCoupling(fields)
        && asWritten.find("subsystems").isEmpty();
  }

  private boolean isAsListed() {
    try {
      return !signalsFound && trial(root, Map.of()).isAsListed();
    } catch (InputException refused) {
      return true;
    }
  }

  /** Whether it has uncertain parameters. */
  @Internal
  public boolean isUncertain() {
    return PerturbationRules.declares(fields, "uncertain");
  }

  /**
   * The parameters and gains, which are what {@link #compile(Map)} can override. Of an uncertain
   * parameter, that sets the nominal value.
   */
  public List<String> settableNames() {
    return Stream.concat(
            Stream.of("gains", "parameters", "uncertain")
                .flatMap(key -> fields.entries(key).stream())
                .map(entry -> Scope.name(entry.key(), false, entry.place())),
            Stream.ofNullable(made).flatMap(own -> own.names().stream()))
        .toList();
  }

  /** The name by which the nominal coupling can be overridden too, unless a parameter has it. */
  @Internal
  public String couplingName() {
    return Declarations.couplingName(fields);
  }

  /** Compiles the model as it is written. */
  public Model compile() {
    return compile(Map.of());
  }

  /**
   * Compiles the model with other values for some parameters or gains, or for the nominal coupling
   * by its name. What is derived from them follows.
   *
   * @throws InputException if the model is not valid, or has no parameter or gain of such a name
   */
  public Model compile(Map<String, Double> overrides) {
    return new Compilation(
            new Compilation.Source(
                fields,
                name,
                files,
                new LinkedHashMap<>(overrides),
                made,
                count -> takesNeutral(count, overrides)),
            null)
        .model();
  }

  /**
   * The document with its name spelled out, and with each matrix file replaced by the reference
   * that the given function returns for its Matrix Market text.
   */
  @Internal
  public Node.Mapping resolved(UnaryOperator<String> store) {
    Node.Mapping result = root.with("name", new Node.Scalar(name(), root.place()));
    for (var file : files.entrySet()) {
      result =
          result.with(
              file.getKey(),
              new Node.Scalar(store.apply(file.getValue().toMatrixMarket()), root.place()));
    }
    return result;
  }
}
