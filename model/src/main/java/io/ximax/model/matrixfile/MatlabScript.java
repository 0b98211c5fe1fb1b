package io.ximax.model.matrixfile;

import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Reads the plain assignments of a {@code .m} file. Nothing is run: any other statement makes
 * unknown all that it may touch.
 */
final class MatlabScript {
  private static final Pattern ASSIGNMENT =
      Pattern.compile("(?s)(" + Statement.NAME + ")\\s*+=(?!=)\\s*+(.*)");
  private static final Pattern LAST_LINE = Pattern.compile("[^%#]*(]'?;?|=[^%#]*;)\\s*+(%.*)?");
  private static final Pattern CLEAR_ALL =
      Pattern.compile("clear(\\s++-?(all|variables)\\b.*|\\s*+\\(\\s*+\\))?|clearvars");

  /** A name by itself may be a script, which shares the variables. These are not. */
  private static final Pattern COMMAND =
      Pattern.compile(
          "[A-Z]|clc|clf|cla|close|figure|hold|grid|box|legend|colorbar|drawnow|shg|format|tic|toc"
              + "|pause|who|whos|more|echo|diary|beep|home|pkg|print_usage|save|sgrid|zgrid|ans|pi|axis|snapnow|sisotool|rltool|ltiview");

  private static final Set<String> OPENING =
      Set.of("if", "for", "parfor", "while", "switch", "try", "do", "unwind_protect", "arguments");
  private static final Pattern CLOSING =
      Pattern.compile("end(if|for|parfor|while|switch|function|_try_catch|_unwind_protect)?|until");
  private static final Set<String> BEFORE_A_STATEMENT =
      Set.of("else", "otherwise", "try", "do", "unwind_protect", "unwind_protect_cleanup");
  private static final Set<String> WITHIN_A_BLOCK =
      Set.of("elseif", "case", "catch", "break", "continue");
  private static final Set<String> STOPPING = Set.of("return", "exit", "quit");

  /** These set variables whose names the statement does not show. */
  private static final Set<String> EVALUATING = Set.of("eval", "evalc", "evalin", "assignin");

  private static final Set<String> LOADING =
      Set.of("load", "run", "source", "feval", "uiopen", "uiload", "uiimport", "keyboard");

  /** What these do with a variable says nothing of its meaning. */
  private static final Set<String> PRINTING =
      Set.of("disp", "display", "fprintf", "printf", "sprintf", "title", "save");

  private final ScriptVariables variables = new ScriptVariables();
  private final Map<String, Statement> definitions = new HashMap<>();
  private final List<Statement> unfollowed = new ArrayList<>();
  private final List<String> comments = new ArrayList<>();
  private final String source;

  /** The statements that opened the blocks around the present one, the innermost first. */
  private final Deque<Statement> blocks = new ArrayDeque<>();

  /** Global variables, and those that a nested function may set: any call may change them. */
  private final Set<String> shared = new HashSet<>();

  /** The statement on which it depends whether the rest of the script is run. */
  private @Nullable Statement exit;

  MatlabScript(String source) {
    this.source = source;
  }

  /** A table's title may hold brackets too, but a table does not end in one. */
  static boolean recognizes(List<String> lines, Path file) {
    List<String> code =
        lines.stream()
            .map(String::strip)
            .filter(line -> !line.isEmpty() && !line.startsWith("%"))
            .toList();
    return !code.isEmpty()
        && (isNamedLikeOne(file)
            ? code.stream().anyMatch(line -> line.contains("=") || line.contains("["))
            : code.stream().anyMatch(line -> line.contains("["))
                && (code.get(0).matches("function\\s.*=.*")
                    || LAST_LINE.matcher(code.get(code.size() - 1)).matches()));
  }

  static boolean isNamedLikeOne(Path file) {
    return file.toString().toLowerCase(Locale.ROOT).endsWith(".m");
  }

  Contents read(List<String> lines) {
    return follow(Statement.split(lines, source, comments));
  }

  Contents follow(List<Statement> statements) {
    for (Statement statement : ownStatements(statements)) {
      if (STOPPING.contains(statement.code()) && blocks.isEmpty()) {
        break;
      }
      follow(statement);
    }
    return new Contents(variables.all(), variables.models(), definitions, unfollowed);
  }

  /** Those of the script, or of the function that the file begins with, without other functions. */
  private List<Statement> ownStatements(List<Statement> all) {
    boolean function = !all.isEmpty() && all.get(0).firstWord().equals("function");
    if (function) {
      Statement head = all.get(0);
      head.part(head.code().replaceFirst("^[^(]*+", ""))
          .names()
          .forEach(name -> set(name, ScriptValues.unknown(head, ""), head));
    }
    List<Statement> own = new ArrayList<>();
    List<String> setByOthers = new ArrayList<>();
    int ownDepth = function ? 1 : 0;
    int otherDepth = 0;
    for (Statement statement : all.subList(ownDepth, all.size())) {
      int step = step(statement);
      if (otherDepth > 0 || statement.firstWord().equals("function")) {
        otherDepth += step;
        setByOthers.addAll(statement.targets());
      } else {
        own.add(statement);
        ownDepth += step;
        if (function && ownDepth == 0) {
          shared.addAll(setByOthers);
        }
      }
    }
    return own;
  }

  /** 1 if a statement opens a block, and −1 if it closes one. */
  private static int step(Statement statement) {
    String word = statement.firstWord();
    if (word.equals("else")) {
      return statement.code().matches("(?s)else\\s++(if|for|while|switch|try)\\b.*") ? 1 : 0;
    }
    if (ASSIGNMENT.matcher(statement.code()).matches()) {
      return 0;
    }
    return OPENING.contains(word) || word.equals("function")
        ? 1
        : CLOSING.matcher(word).matches() ? -1 : 0;
  }

  private void follow(Statement whole) {
    int step = step(whole);
    if (step > 0) {
      blocks.push(whole);
    }
    String keyword = whole.firstWord();
    Statement statement =
        BEFORE_A_STATEMENT.contains(keyword)
            ? whole.part(whole.code().substring(keyword.length()))
            : whole;
    String code = statement.code();
    Matcher assignment = ASSIGNMENT.matcher(code);
    if (step < 0) {
      blocks.poll();
    } else if (assignment.matches()) {
      assign(assignment.group(1), assignment.group(2), statement);
    } else if (code.startsWith("[") && !code.contains("=")) {
      // Of two matrices without a name, the later must not hide the earlier.
      assign(variables.has("ans") ? "ans" + statement.line() : "ans", code, statement);
    } else if (!code.isEmpty()) {
      command(statement);
    }
  }

  private void assign(String name, String code, Statement statement) {
    Stored value = values(statement).of(name, code);
    if (value instanceof Stored.Unreadable) {
      pass(statement, statement.part(code).targets());
    }
    Statement condition = condition();
    set(
        name,
        condition == null
            ? value
            : ScriptValues.unknown(
                condition, ", and decides whether %s is run".formatted(statement.quoted())),
        statement);
  }

  private @Nullable Statement condition() {
    return blocks.isEmpty() ? exit : blocks.peek();
  }

  private void command(Statement statement) {
    String word = variables.has(statement.firstWord()) ? "" : statement.firstWord();
    List<String> named = statement.names().skip(1).toList();
    if (word.equals("clear") || word.equals("clearvars")) {
      clear(statement, named);
    } else if (word.equals("set")
        && !named.isEmpty()
        && variables.isModel(variables.find(named.get(0)))) {
      assign(named.get(0), statement.code(), statement);
    } else if (Set.of("global", "persistent", "syms").contains(word)) {
      shared.addAll(word.equals("global") ? named : List.of());
      pass(statement, named);
    } else {
      if (statement.mentionsAny(STOPPING) && !blocks.isEmpty()) {
        exit = blocks.peek();
      }
      pass(statement, statement.targets());
      if (LOADING.contains(word) || mayBeScript(word, statement)) {
        variables.forget(ScriptValues.unknown(statement, ", and may set any variable"));
      } else if (statement.code().matches("[^(=]*+") && !COMMAND.matcher(word).matches()) {
        // Words without a call may be a title.
        comments.add(statement.written());
      }
    }
  }

  private static boolean mayBeScript(String word, Statement statement) {
    return !word.isEmpty()
        && statement.code().substring(word.length()).matches("\\s*+(\\(\\s*+\\))?")
        && !COMMAND.matcher(word).matches()
        && !OPENING.contains(word)
        && !WITHIN_A_BLOCK.contains(word)
        && !STOPPING.contains(word);
  }

  private void clear(Statement statement, List<String> named) {
    if (condition() == null && CLEAR_ALL.matcher(statement.code()).matches()) {
      variables.clear();
    } else if (condition() == null && statement.code().matches("[\\w\\s]++")) {
      named.forEach(variables::remove);
    } else {
      variables.forgetValues(ScriptValues.unknown(statement, ", and may clear any variable"));
    }
  }

  /** Passes a statement that cannot be followed, and makes unknown what it may touch. */
  private void pass(Statement statement, List<String> targets) {
    values(statement).findModels();
    if (!PRINTING.contains(statement.firstWord())) {
      unfollowed.add(statement);
    }
    if (statement.mentionsAny(EVALUATING)) {
      variables.forget(ScriptValues.unknown(statement, ", and may set any variable"));
    }
    for (String name : targets) {
      Stored unknown = ScriptValues.unknown(statement, "");
      if (variables.isModel(variables.find(name)) && !statement.code().startsWith("[")) {
        variables.set(name + "." + StateSpace.PERIOD, unknown, statement);
      }
      set(name, unknown, statement);
    }
    for (String name : shared) {
      variables.set(name, ScriptValues.unknown(statement, ", and may set " + name), statement);
    }
  }

  private void set(String name, Stored value, Statement statement) {
    variables.set(name, value, statement);
    definitions.put(name, statement);
  }

  private ScriptValues values(Statement statement) {
    return new ScriptValues(variables, statement, source, comments);
  }
}
