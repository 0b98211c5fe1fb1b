package io.ximax.studies.cli;

import io.ximax.model.InputException;
import io.ximax.model.document.Names;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** {@code ximax help}. */
@Command(
    name = "help",
    description = "Explain a command, with an example.",
    footer = "  ximax help analyze")
final class HelpCommand implements Callable<Integer> {
  @Parameters(paramLabel = "COMMAND", arity = "0..1", description = "Default: list them all.")
  private @Nullable String name;

  @Spec private CommandSpec spec = CommandSpec.create();

  @Override
  public Integer call() {
    CommandLine root = spec.root().commandLine();
    CommandLine command = name == null ? root : root.getSubcommands().get(name);
    if (command == null) {
      throw new InputException(
          Names.unknown("command", String.valueOf(name), root.getSubcommands().keySet()));
    }
    command.usage(root.getOut());
    return Main.DONE;
  }
}
