package io.ximax.model.matrixfile;

import io.ximax.model.document.Names;
import io.ximax.model.matrixfile.Surroundings.Item;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** The signs in a file of which kind of time A is in, each as a clause for the user. */
final class TimeSigns {
  /** Functions that take an A of only one kind of time. */
  private static final Set<String> CONTINUOUS = Set.of("c2d", "c2dm", "expm", "lqrd");

  private static final Set<String> DISCRETE =
      Set.of("dlqr", "dlqe", "dlyap", "dare", "idare", "dlsim", "dstep", "dinitial", "dimpulse");

  /** These spellings are as often a temperature, or a difference of two. */
  private static final Pattern ODD_SPELLING =
      Pattern.compile("(.*\\.)?(T_[sS]|TS|[dD]_?T|[dD]_t|Dt)");

  private static final Pattern OTHER_TIME =
      Pattern.compile(
          "(?i)(?!.*(sampl|discret)).*(stop|final|\\bend|settl|simulat|integrat|solver"
              + "|time constant|temperat).*");

  /** As in "Ts = 0.1", "sample time: 2 ms" or "discrete-time model". */
  private static final Pattern REMARK =
      Pattern.compile(
          "(?i)(?<![\\w/])(t_?s|dt|tsam|sampl(e|ing)[ _]?(time|period|interval|rate|frequency))"
              + "([\\s:=,;\"]|of|is|\\[\\w++]|\\(\\w++\\)){1,9}+[0.,]*+[1-9]|discrete[- ]time");

  private static final Pattern DISABLED_CODE = Pattern.compile("[%#]++\\s*+\\w++\\s*+=[^;]*+;.*");

  private final Surroundings around;

  TimeSigns(Surroundings around) {
    this.around = around;
  }

  /** Asked only if no model of A has a sample time. */
  Optional<String> ofContinuousTime() {
    if (!around.ownModels().isEmpty()) {
      return Optional.of(around.ownModels().get(0).origin() + " has A in continuous time");
    }
    if (Stream.of("stateVars", "x0", "n").allMatch(around::has)) {
      return Optional.of("in a linearization by OpenModelica it is the stop time");
    }
    return calling(CONTINUOUS).map(use -> use.quoted() + " has A in continuous time");
  }

  Optional<String> ofDiscreteTime(Item period) {
    return around
        .ownDefinition()
        .filter(made -> made.mentions(period.name()) && !divides(made, period))
        .map(made -> made.quoted() + " computes A from it")
        .or(this::discreteCall);
  }

  private Optional<String> discreteCall() {
    return calling(DISCRETE).map(use -> use.quoted() + " has A in discrete time");
  }

  /** A call whose first argument is A, or a multiple of it. */
  private Optional<Statement> calling(Set<String> functions) {
    Pattern call =
        Pattern.compile(
            "\\b(%s)\\s*+\\(\\s*+([\\w.]++\\s*+\\*\\s*+)?%s\\s*+[,*)']"
                .formatted(String.join("|", functions), Pattern.quote(around.path())));
    return around.ownUses().filter(use -> call.matcher(use.code()).find()).findFirst();
  }

  private static boolean divides(Statement statement, Item period) {
    return Pattern.compile("/[\\s(]*+" + Pattern.quote(period.name()) + "\\b")
        .matcher(statement.code())
        .find();
  }

  /** That a variable with the name of a sample time is another quantity. */
  Optional<String> ofAnotherMeaning(Item period) {
    if (ODD_SPELLING.matcher(period.name()).matches() && ofDiscreteTime(period).isEmpty()) {
      return Optional.of("that name is also used for other quantities");
    }
    return around
        .ownDefinition()
        .filter(made -> divides(made, period))
        .map(made -> made.quoted() + " divides by it, as by a time constant")
        .or(
            () ->
                around
                    .definition(period)
                    .map(Statement::comment)
                    .filter(OTHER_TIME.asMatchPredicate())
                    .map(comment -> "its comment is " + Names.quote(comment)));
  }

  /** That it is the period of something else, such as a simulation or a discretized copy of A. */
  Optional<String> ofAnotherUse(Item period) {
    String own = around.ownName();
    List<String> owners =
        period.ownName().equals("dt")
            ? List.of(own + "d", own + "_d", "Phi", "t", "time", "tspan")
            : List.of(own + "d", own + "_d", "Phi");
    return around
        .uses(period)
        .findFirst()
        .map(use -> use.quoted() + " uses it for something else")
        .or(
            () ->
                owners.stream()
                    .filter(around::has)
                    .findFirst()
                    .map(name -> "it may belong to " + name));
  }

  /** That A is in discrete time, where no variable has its period. */
  Optional<String> withoutAPeriod() {
    List<String> remarks = around.matrix().remarks();
    String words = Surroundings.plain(String.join("\n", remarks));
    if (words.contains("continuous") && !words.contains("discret")) {
      return discreteCall();
    }
    return discreteCall()
        .or(
            () ->
                remarks.stream()
                    .filter(REMARK.asPredicate().and(DISABLED_CODE.asMatchPredicate().negate()))
                    .findFirst()
                    .map(line -> "the file says " + Names.quote(line.strip())));
  }
}
