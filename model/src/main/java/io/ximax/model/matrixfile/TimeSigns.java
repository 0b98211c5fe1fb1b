package io.ximax.model.matrixfile;

import io.ximax.model.document.Names;
import io.ximax.model.matrixfile.Surroundings.Item;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;

/** The signs in a file of which kind of time A is in, each as a clause for the user. */
final class TimeSigns {
  /** Functions that take an A of only one kind of time. */
  private static final Set<String> CONTINUOUS = Set.of("c2d", "c2dm", "expm", "lqrd");

  /** These should too, but a script that means discrete time may call them by mistake. */
  private static final Set<String> MOSTLY_CONTINUOUS =
      Set.of("lqr", "lqe", "care", "icare", "lyap");

  private static final Set<String> DISCRETE =
      Set.of(
          "dlqr",
          "dlqry",
          "dlqe",
          "dlyap",
          "dare",
          "idare",
          "dlsim",
          "dstep",
          "dinitial",
          "dimpulse",
          "dbode",
          "dnyquist",
          "ddamp",
          "dgram",
          "d2c",
          "d2cm",
          "idss");

  /**
   * These spellings are as often a temperature, or a difference of two. Or they hold a unit, or
   * count.
   */
  private static final Pattern ODD_SPELLING =
      Pattern.compile("(.*\\.)?(T_[sS]|TS|[dD]_?T|[dD]_t|Dt|(?i:t_?s|dt)_?(ms|us|\\d++))");

  private static final Pattern OTHER_TIME =
      Pattern.compile(
          "(?i)(?!.*(sampl|discret)).*(stop|final|\\bend|settl|simulat|integrat|solver"
              + "|time constant|temperat).*");

  /**
   * As in "Ts = 0.1", a short heading "Ts,gain", "sampling period", "discrete model" or "x(k+1)".
   */
  private static final Pattern REMARK =
      Pattern.compile(
          "(?i)(?<![\\w/])(t_?s|dt|tsam)([\\s:=,;\"]|of|is|m?s\\b|\\[\\w++]|\\(\\w++\\)){1,9}+[0.,]*+[1-9]"
              + "|^(\\w++,)?(?-i:Ts|dt)(,\\w++)?$|sampl(e|ing)["
              + " _]?(time|period|interval|rate|frequency)(?![\\s:=,]++0(?![.,\\d]))"
              + "|\\bdiscrete\\b|\\bx\\s*+[(\\[]\\s*+[knt]\\s*+\\+\\s*+1\\s*+[)\\]]");

  private static final Pattern DISABLED_CODE = Pattern.compile("[%#]++\\s*+\\w++\\s*+=[^;]*+;.*");

  private final Surroundings around;

  TimeSigns(Surroundings around) {
    this.around = around;
  }

  /** Its Ts is the stop time, even where an older version passes that to ss. */
  boolean isOpenModelicas() {
    return around.has("x0")
        && around.has("n")
        && (around.has("stateVars")
            || around
                .beside("Ts")
                .flatMap(around::definition)
                .filter(made -> made.comment().contains("stop time"))
                .isPresent());
  }

  /** Asked only if no model of A has a sample time. */
  Optional<String> ofContinuousTime() {
    if (isOpenModelicas()) {
      return Optional.of("in a linearization by OpenModelica it is the stop time");
    }
    if (!around.ownModels().isEmpty()) {
      return Optional.of(around.ownModels().get(0).origin() + " has A in continuous time");
    }
    return calling(CONTINUOUS).map(use -> use.quoted() + " has A in continuous time");
  }

  Optional<String> ofDiscreteTime(Item period) {
    return around
        .ownSources()
        .filter(made -> made.uses(period.name()) && !divides(made, period))
        .findFirst()
        .map(made -> made.quoted() + " computes A from it")
        .or(this::discreteCall);
  }

  private Optional<String> discreteCall() {
    return calling(DISCRETE)
        .or(
            () ->
                around
                    .ownUses()
                    .filter(
                        use ->
                            !use.mentionsAny(Set.of("ss", "dss", "tf"))
                                && use.ownTexts().stream().anyMatch(SampleTime::isName))
                    .findFirst())
        .map(use -> use.quoted() + " has A in discrete time");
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
        .ownSources()
        .filter(made -> divides(made, period))
        .findFirst()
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
                    .map(name -> "it may belong to " + name))
        .or(
            () ->
                calling(MOSTLY_CONTINUOUS)
                    .map(use -> use.quoted() + " takes A to be in continuous time"))
        .or(
            () ->
                around
                    .derivedModels()
                    .findFirst()
                    .map(use -> use.quoted() + " makes a model from A without it"))
        .or(
            () ->
                Optional.of("the file speaks of continuous time")
                    .filter(sign -> speaksOfContinuousTime()));
  }

  private boolean speaksOfContinuousTime() {
    String words = Surroundings.plain(String.join("\n", around.matrix().remarks()));
    return words.contains("continuous") && !words.contains("discret");
  }

  /** That A is in discrete time, where no variable has its period. */
  Optional<String> withoutAPeriod() {
    if (speaksOfContinuousTime()) {
      return discreteCall();
    }
    return discreteCall()
        .or(
            () ->
                around
                    .beside(
                        name -> Surroundings.plain(name).matches("(is)?discrete(time)?|isdtime"))
                    .stream()
                    .filter(
                        flag ->
                            Optional.ofNullable(around.read(flag).matrix())
                                .filter(value -> value.values().nonzeros() == 0)
                                .isEmpty())
                    .findFirst()
                    .map(flag -> "the file has the flag " + flag.name()))
        .or(
            () ->
                Optional.of(around.ownName())
                    .filter(name -> name.matches("A_?d"))
                    .map(name -> "A is named " + name))
        .or(
            () ->
                around.matrix().remarks().stream()
                    .filter(OTHER_TIME.asMatchPredicate().negate())
                    .filter(REMARK.asPredicate().and(DISABLED_CODE.asMatchPredicate().negate()))
                    .findFirst()
                    .map(line -> "the file says " + Names.quote(line.strip())));
  }
}
