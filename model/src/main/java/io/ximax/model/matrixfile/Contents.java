package io.ximax.model.matrixfile;

import java.util.List;
import java.util.Map;

/**
 * All that a reader met in a file, whether it understood it or not.
 *
 * @param models those that a script makes or a console prints, even if no variable keeps them
 * @param definitions the statement that last set each variable or field of a script
 * @param unfollowed the statements of a script whose results are not known
 */
record Contents(
    Stored.Struct variables,
    List<StateSpace> models,
    Map<String, Statement> definitions,
    List<Statement> unfollowed) {
  static Contents of(Map<String, Stored> variables) {
    return new Contents(new Stored.Struct(() -> variables), List.of(), Map.of(), List.of());
  }
}
