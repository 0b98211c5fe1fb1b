package io.ximax.studies.cli;

import io.ximax.model.InputException;
import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.OutputStreamWriter;
import java.io.PrintWriter;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.FileSystemException;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.ScopeType;

/** The entry point, and the one place where failures become messages and exit codes. */
@Command(
    name = "ximax",
    description = "Maximizes the provable stability margin of coupled linear systems.",
    mixinStandardHelpOptions = true,
    versionProvider = Main.Version.class,
    scope = ScopeType.INHERIT,
    sortOptions = false,
    footerHeading = "%nExamples:%n",
    footer = {"  ximax analyze plant.csv", "  ximax help optimize"},
    exitCodeListHeading = "%nExit codes:%n",
    exitCodeList = {
      "0:done",
      "1:a certificate does not verify, or a run failed",
      "2:bad input",
      "130:interrupted, with a checkpoint written"
    })
public final class Main {
  static final int DONE = 0;
  static final int FAILED = 1;
  static final int BAD_INPUT = 2;
  static final int INTERRUPTED = 130;

  /** Picocli takes no less. */
  private static final int NARROWEST_HELP = 55;

  private static final List<Map.Entry<String, Class<?>>> COMMANDS =
      List.of(
          Map.entry("analyze", AnalyzeCommand.class),
          Map.entry("optimize", OptimizeCommand.class),
          Map.entry("run", RunCommand.class),
          Map.entry("resume", ResumeCommand.class),
          Map.entry("report", ReportCommand.class),
          Map.entry("verify", VerifyCommand.class),
          Map.entry("models", ModelsCommand.class),
          Map.entry("help", HelpCommand.class));

  /** Reads the version from the jar. */
  static final class Version implements CommandLine.IVersionProvider {
    @Override
    public String[] getVersion() {
      return new String[] {
        "ximax "
            + Objects.requireNonNullElse(
                Main.class.getPackage().getImplementationVersion(), "(not packaged)")
      };
    }
  }

  private final Terminal terminal;

  private Main(Terminal terminal) {
    this.terminal = terminal;
  }

  Terminal terminal() {
    return terminal;
  }

  public static void main(String[] arguments) {
    Locale.setDefault(Locale.ROOT);

    System.exit(
        execute(
            arguments,
            writer(FileDescriptor.out),
            writer(FileDescriptor.err),
            Terminal.ofThisProcess()));
  }

  private static PrintWriter writer(FileDescriptor stream) {
    return new PrintWriter(
        new OutputStreamWriter(
            new PipeStream(new FileOutputStream(stream)), StandardCharsets.UTF_8),
        true);
  }

  /** Runs a command, and returns its exit code. */
  public static int execute(String[] arguments, PrintWriter out, PrintWriter err) {
    return execute(arguments, out, err, Terminal.NONE);
  }

  static int execute(String[] arguments, PrintWriter out, PrintWriter errors, Terminal terminal) {
    PrintWriter err = terminal.fitting(errors);
    CommandLine line = new CommandLine(new Main(terminal));
    // Setting up a command takes reflection that is slow in a cold JVM, so only the named one is.
    boolean named =
        arguments.length > 0
            && !arguments[0].equals("help")
            && COMMANDS.stream().anyMatch(command -> command.getKey().equals(arguments[0]));
    COMMANDS.stream()
        .filter(command -> !named || command.getKey().equals(arguments[0]))
        .forEach(command -> line.addSubcommand(command.getValue()));
    line.setOut(out).setErr(err).setExpandAtFiles(false);
    line.setUsageHelpWidth(Math.max(NARROWEST_HELP, terminal.columns().orElse(80)));
    line.setParameterExceptionHandler((e, given) -> usageError(e, err));
    line.setExecutionExceptionHandler((e, command, parsed) -> report(e, err));
    try {
      int code = line.execute(arguments.length == 0 ? new String[] {"--help"} : arguments);
      if (out.checkError()) {
        err.println(
            "ximax: the output could not be written, as on a full disk. Stored results are whole.");
        return BAD_INPUT;
      }
      return arguments.length == 0 ? BAD_INPUT : code;
    } catch (OutOfMemoryError | StackOverflowError e) {
      err.println(
          "ximax: the input is too large for Java's memory; raise it with XIMAX_OPTS='-Xmx8g"
              + " -Xss64m'");
      return BAD_INPUT;
    } finally {
      out.flush();
      err.flush();
    }
  }

  private static int usageError(CommandLine.ParameterException e, PrintWriter err) {
    err.println("ximax: " + e.getMessage());
    CommandLine.UnmatchedArgumentException.printSuggestions(e, err);
    err.println("See: " + e.getCommandLine().getCommandSpec().qualifiedName() + " --help");
    return BAD_INPUT;
  }

  static int report(Exception failure, PrintWriter err) {
    if (failure instanceof UncheckedIOException wrapped) {
      return report(Objects.requireNonNull(wrapped.getCause()), err);
    }
    if (failure instanceof IOException io) {
      err.println(
          "ximax: "
              + describe(io)
              + "\n"
              + "Earlier results are whole. Mend the cause, or give another folder with --out, and"
              + " run the command again.");
      return BAD_INPUT;
    }
    if (failure instanceof InputException || failure instanceof ArithmeticException) {
      err.println("ximax: " + failure.getMessage());
      return BAD_INPUT;
    }
    err.println(
        "ximax: internal error: "
            + failure
            + " in "
            + Arrays.stream(failure.getStackTrace()).findFirst().map(Object::toString).orElse("?"));
    return FAILED;
  }

  private static String describe(IOException failure) {
    if (failure instanceof FileSystemException e) {
      String reason =
          e instanceof AccessDeniedException
              ? "permission denied"
              : e instanceof FileAlreadyExistsException
                  ? "it is a file, not a folder"
                  : Objects.requireNonNullElse(e.getReason(), "no such file or folder");
      return "cannot write " + e.getFile() + ": " + reason;
    }
    return String.valueOf(failure.getMessage());
  }
}
