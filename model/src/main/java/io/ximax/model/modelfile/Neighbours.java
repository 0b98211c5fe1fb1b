package io.ximax.model.modelfile;

import io.ximax.model.Note;
import io.ximax.model.document.Fields;
import io.ximax.model.document.Node;
import io.ximax.model.document.Place;
import io.ximax.model.matrixfile.FileMatrix;
import io.ximax.model.matrixfile.Neighbour;
import java.nio.file.Path;
import java.util.Optional;
import java.util.function.Consumer;

/** Decides what becomes of an E, a D or a sample time that A's file holds, or may hold. */
final class Neighbours {
  private Neighbours() {}

  /** For a matrix file by itself: what is sure is taken, and nothing may be left in doubt. */
  static Optional<Neighbour> taken(FileMatrix a, Neighbour.Role role, Path file) {
    Neighbour neighbour = a.neighbours().get(role);
    if (neighbour == null || neighbour.standing() == Neighbour.Standing.UNRELATED) {
      return Optional.empty();
    }
    if (neighbour.value() == null) {
      throw new Place(file.toString(), 0)
          .error(
              "%s. To settle it, write a model file with 'A: %s', and with %s"
                  .formatted(problem(role, neighbour), file.getFileName(), choices(role)));
    }
    return Optional.of(neighbour);
  }

  /**
   * For a model, whose keys are the system. What it leaves out gets a note, unless the file
   * contradicts it or cannot be read: the model must then state the key, if only as null.
   */
  static void check(FileMatrix a, Fields model, Consumer<Note> notes) {
    a.neighbours()
        .forEach(
            (role, neighbour) -> {
              if (role == Neighbour.Role.FEEDTHROUGH) {
                if (model.optional("C") != null) {
                  notes.accept(unused(neighbour, "with y = C x + D u, the loop is not A + B K C"));
                }
              } else if (role == Neighbour.Role.DELAY) {
                if (model.optional("K") != null) {
                  notes.accept(delay(neighbour));
                }
              } else if (!model.has(key(role))) {
                notes.accept(leftOut(role, neighbour, model));
              }
            });
  }

  /**
   * For a plant or a controller, which has a D and no E. Whatever may belong to it must be settled.
   */
  static void checkPart(FileMatrix a, Node.Mapping part, Fields model, Consumer<Note> notes) {
    a.neighbours()
        .forEach(
            (role, neighbour) -> {
              if (role == Neighbour.Role.DELAY) {
                notes.accept(delay(neighbour));
              } else if (role == Neighbour.Role.FEEDTHROUGH) {
                if (part.find("D").isEmpty()) {
                  throw part.error(
                      "%s is not used. To settle it, give it as D beside A, or write 'D: 0'"
                          .formatted(neighbour.description()));
                }
              } else if (!model.has(key(role))) {
                if (neighbour.standing() != Neighbour.Standing.UNRELATED) {
                  throw part.error(
                      "%s. To settle it, give %s"
                          .formatted(
                              problem(role, neighbour),
                              role == Neighbour.Role.MASS_MATRIX
                                  ? "E^-1 A and E^-1 B, or give the model 'E: null' if there is"
                                      + " none"
                                  : "the model " + choices(role)));
                }
                notes.accept(leftOut(role, neighbour, model));
              }
            });
  }

  private static Note delay(Neighbour neighbour) {
    return unused(
        neighbour,
        "these results hold only if the model has it too, as a factor exp(-T*s) of a controller");
  }

  private static Note leftOut(Neighbour.Role role, Neighbour neighbour, Fields model) {
    Neighbour.Standing standing = neighbour.standing();
    if (standing == Neighbour.Standing.STATED || standing == Neighbour.Standing.UNREADABLE) {
      throw model
          .required("A")
          .error(
              "%s. To settle it, give the model %s"
                  .formatted(problem(role, neighbour), choices(role)));
    }
    if (standing == Neighbour.Standing.UNRELATED) {
      return unused(neighbour, "it is not %s, since %s".formatted(noun(role), neighbour.reason()));
    }
    if (standing == Neighbour.Standing.DOUBTFUL) {
      return Note.Code.VARIABLE_UNUSED.note(
          "%s. It is not used, so if there is one, these results hold only once you give it as %s",
          problem(role, neighbour), key(role));
    }
    return unused(
        neighbour,
        role == Neighbour.Role.MASS_MATRIX
            ? "if the system is E x' = A x, give it as E"
            : "if it is a sample time, A is in discrete time, and these results hold only once you"
                + " give it as dt");
  }

  private static Note unused(Neighbour neighbour, String advice) {
    return Note.Code.VARIABLE_UNUSED.note("%s is not used; %s", neighbour.description(), advice);
  }

  private static String problem(Neighbour.Role role, Neighbour neighbour) {
    return switch (neighbour.standing()) {
      case UNREADABLE ->
          "%s may be %s, but cannot be read: %s"
              .formatted(neighbour.description(), noun(role), neighbour.reason());
      case DOUBTFUL ->
          "%s leaves %s in doubt: %s"
              .formatted(neighbour.description(), noun(role), neighbour.reason());
      default -> "%s is %s, and the model has none".formatted(neighbour.description(), noun(role));
    };
  }

  private static String key(Neighbour.Role role) {
    return role == Neighbour.Role.MASS_MATRIX ? "E" : "dt";
  }

  private static String noun(Neighbour.Role role) {
    return role == Neighbour.Role.MASS_MATRIX ? "the E of E x' = A x" : "the sample time of A";
  }

  private static String choices(Neighbour.Role role) {
    return role == Neighbour.Role.MASS_MATRIX
        ? "'E: MATRIX', or 'E: null' if there is none"
        : "'dt: PERIOD', or 'dt: null' for continuous time";
  }
}
