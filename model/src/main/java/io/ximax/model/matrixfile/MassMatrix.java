package io.ximax.model.matrixfile;

import static io.ximax.model.matrixfile.Neighbour.Standing.BESIDE;
import static io.ximax.model.matrixfile.Neighbour.Standing.DOUBTFUL;
import static io.ximax.model.matrixfile.Neighbour.Standing.STATED;
import static io.ximax.model.matrixfile.Neighbour.Standing.UNREADABLE;
import static io.ximax.model.matrixfile.Neighbour.Standing.UNRELATED;

import io.ximax.model.document.Names;
import io.ximax.model.matrixfile.Surroundings.Item;
import io.ximax.model.matrixfile.Surroundings.Reading;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Finds the E of E x' = A x in what surrounds A. */
final class MassMatrix {
  /** Their eigenvalues are often called E, as in [K, S, E] = lqr(A, B, Q, R). */
  private static final Set<String> EIGENVALUES =
      Set.of(
          "eig", "eigs", "pole", "lqr", "dlqr", "lqrd", "lqi", "lqe", "dlqe", "care", "dare",
          "roots");

  /** These leave eigenvalues what they are. */
  private static final Set<String> PARTS = Set.of("real", "imag", "abs", "sort", "max", "min");

  /** As in "% disturbance matrix" or "xdot = A x + B u + E d". */
  private static final Pattern INPUT = Pattern.compile("(?i)disturb|noise|fault|perturb|\\binput");

  private static final Pattern ADDED = Pattern.compile("\\+\\s*+E\\s*+\\*?\\s*+[dfvw]\\b");

  private final Surroundings around;
  private final Stored.Shape square;

  MassMatrix(Surroundings around) {
    this.around = around;
    square = new Stored.Shape(around.matrix().values().rows(), around.matrix().values().columns());
  }

  Optional<Neighbour> find() {
    return stated().or(() -> beside().flatMap(this::judged)).or(this::elsewhere).or(this::paired);
  }

  private static Optional<Item> of(StateSpace model) {
    return model.part("E").filter(item -> !item.value().isEmpty());
  }

  private Optional<Neighbour> stated() {
    List<Reading> stated =
        around.ownModels().stream()
            .flatMap(model -> of(model).stream())
            .map(around::read)
            .filter(reading -> !isIdentity(reading))
            .toList();
    for (Reading reading : stated) {
      FileMatrix mass = reading.matrix();
      FileMatrix first = stated.get(0).matrix();
      String name = reading.item().name();
      if (mass == null || !square.equals(reading.shape())) {
        return Optional.of(
            around.left(
                name, UNREADABLE, mass == null ? reading.problem() : "it is " + reading.shape()));
      }
      if (stated.size() < around.ownModels().size()
          || (first != null && !mass.values().sameAs(first.values()))) {
        return Optional.of(around.left(name, DOUBTFUL, "another model of A has another E"));
      }
    }
    return stated.stream().findFirst().map(reading -> around.taken(reading, STATED));
  }

  private static boolean isIdentity(Reading reading) {
    FileMatrix mass = reading.matrix();
    return mass != null && mass.values().isIdentity();
  }

  /** E1 goes with A1, and e with a. */
  private Optional<Item> beside() {
    return Stream.of(around.ownName().replaceFirst("^A", "E").replaceFirst("^a$", "e"), "E")
        .flatMap(name -> around.beside(name).stream())
        .findFirst()
        .or(() -> around.hidden("E"))
        .filter(item -> !item.value().isEmpty());
  }

  private Optional<Neighbour> judged(Item item) {
    String other = otherMeaning(item);
    if (!other.isEmpty()) {
      return elsewhere().or(() -> Optional.of(around.left(item.name(), UNRELATED, other)));
    }
    Reading reading = around.read(item);
    FileMatrix mass = reading.matrix();
    if (mass != null && (!square.equals(reading.shape()) || mass.values().nonzeros() == 0)) {
      String reason = square.equals(reading.shape()) ? "it is 0" : unlike(reading.shape());
      return elsewhere().or(() -> Optional.of(around.left(item.name(), UNRELATED, reason)));
    }
    if (!around.ownModels().isEmpty() && !isIdentity(reading)) {
      String origin = around.ownModels().get(0).origin();
      return Optional.of(
          around.left(item.name(), DOUBTFUL, origin + " is a model of A without it"));
    }
    Optional<String> input = asAnInput(item).filter(sign -> !isIdentity(reading));
    if (input.isPresent()) {
      return Optional.of(
          around.left(
              item.name(),
              DOUBTFUL,
              "it may be an input's matrix, since the file says "
                  + Names.quote(input.get().strip())));
    }
    return Optional.of(
        mass == null
            ? around.left(item.name(), UNREADABLE, reading.problem())
            : around.taken(reading, BESIDE));
  }

  private Optional<String> asAnInput(Item item) {
    return around
        .definition(item)
        .map(Statement::comment)
        .filter(INPUT.asPredicate())
        .or(() -> around.matrix().remarks().stream().filter(ADDED.asPredicate()).findFirst());
  }

  /** A matrix of any name is an E where a script asks for the eigenvalues of the pair. */
  private Optional<Neighbour> paired() {
    Pattern pair =
        Pattern.compile(
            "\\b(eig|qz)\\s*+\\(\\s*+%s\\s*+,\\s*+[A-Za-z]"
                .formatted(Pattern.quote(around.path())));
    return around
        .ownUses()
        .filter(use -> pair.matcher(use.code()).find())
        .findFirst()
        .map(use -> around.left("a call", DOUBTFUL, use.quoted() + " pairs A with another matrix"));
  }

  /** Why an item is no E, as far as can be told without reading it, or the empty text. */
  private String otherMeaning(Item item) {
    Stored value = item.value();
    if (value.shape() != null && !square.equals(value.shape())) {
      return unlike(value.shape());
    }
    if (value instanceof Stored.Struct || value.description().equals(Stored.TEXT)) {
      return "it is a " + value.description();
    }
    return around
        .definition(item)
        .filter(
            made ->
                made.rightSide()
                    .names()
                    .dropWhile(PARTS::contains)
                    .limit(1)
                    .anyMatch(EIGENVALUES::contains))
        .map(made -> made.quoted() + " gives eigenvalues")
        .orElse("");
  }

  private String unlike(Stored.@Nullable Shape shape) {
    return "it is %s, and A is %s".formatted(shape, square);
  }

  /** An E of another model, or in another part of the file, may be meant for this A too. */
  private Optional<Neighbour> elsewhere() {
    if (!around.ownModels().isEmpty()) {
      return Optional.empty();
    }
    return Stream.concat(
            around.models().stream().flatMap(model -> of(model).stream()),
            around.further("E"::equals).stream()
                .filter(item -> square.equals(item.value().shape())))
        .filter(item -> !isIdentity(around.read(item)))
        .findFirst()
        .map(item -> around.left(item.name(), DOUBTFUL, "it does not stand with A"));
  }
}
