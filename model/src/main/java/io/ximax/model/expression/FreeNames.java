package io.ximax.model.expression;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;

/** The names in some equations that a model does not declare. */
public final class FreeNames {
  private FreeNames() {}

  /**
   * Without their primes, in the order of their first use, each with its number of uses. The time
   * is none, and neither is s or z, unless it has a prime.
   */
  public static Map<String, Integer> of(
      List<String> equations, Predicate<String> isDeclared, boolean discrete) {
    Map<String, Integer> uses = new LinkedHashMap<>();
    Set<String> reserved = new HashSet<>(List.of("t", "pi", "π", "s", discrete ? "z" : "s"));
    for (String equation : equations) {
      Lexer lexer = new Lexer(Derivatives.primed(equation, isDeclared));
      while (lexer.kind() != Lexer.Kind.END) {
        boolean isName = lexer.kind() == Lexer.Kind.NAME && !isDeclared.test(lexer.token());
        String name = Derivatives.undotted(lexer.token());
        String root = name.replace("'", "");
        lexer.advance();
        if (isName
            && !isDeclared.test(root)
            && !(lexer.token().equals("(") && Operation.functions().containsKey(name))) {
          uses.merge(root, 1, Integer::sum);
          reserved.remove(root.equals(name) ? "" : root);
        }
      }
    }
    uses.keySet().removeAll(reserved);
    return uses;
  }

  /** Whether an expression holds a name. */
  public static boolean holds(String expression, String name) {
    Lexer lexer = new Lexer(expression);
    while (lexer.kind() != Lexer.Kind.END && !lexer.token().equals(name)) {
      lexer.advance();
    }
    return lexer.kind() != Lexer.Kind.END;
  }

  /** Whether it holds x(t − …), or an s within exp(…) if that name is the derivative. */
  public static boolean holdsDelay(String expression, boolean byExponential) {
    List<String> tokens = new ArrayList<>(List.of("", ""));
    int depth = 0;
    boolean timed = false;
    for (Lexer lexer = new Lexer(expression); lexer.kind() != Lexer.Kind.END; lexer.advance()) {
      String token = lexer.token();
      String function =
          tokens.get(tokens.size() - 1).equals("(") ? tokens.get(tokens.size() - 2) : "";
      if ((token.equals("-") && timed) || (token.equals("s") && depth > 0 && byExponential)) {
        return true;
      }
      timed =
          token.equals("t")
              && function.matches("[\\p{L}_].*")
              && !Operation.functions().containsKey(function);
      depth +=
          token.equals("(") && (depth > 0 || tokens.get(tokens.size() - 1).equals("exp"))
              ? 1
              : token.equals(")") && depth > 0 ? -1 : 0;
      tokens.add(token);
    }
    return false;
  }

  /** What a name that is not declared may have been meant as, or nothing. */
  static String hint(String name) {
    return switch (name) {
      case "s" -> "with dt, write z for the shift. Only a plant may be given in s";
      case "z" -> "z is the shift in a model with dt, and s the derivative in one without";
      case "t" ->
          "nothing may depend on the time itself. For a coefficient such as sin(t), declare an"
              + " uncertain parameter with 'varying: true'";
      case "i", "j" -> Parser.COMPLEX;
      default -> "";
    };
  }
}
