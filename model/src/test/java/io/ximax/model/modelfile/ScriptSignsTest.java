package io.ximax.model.modelfile;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.ximax.model.system.Model;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/**
 * Scripts as people write them, in which more than a name shows what a scalar or an E is meant for.
 */
class ScriptSignsTest {
  @TempDir private Path folder;

  private Model read(String script) throws IOException {
    return ModelFile.read(
            Files.writeString(
                folder.resolve("plant.m"),
                script.replace("@@", "A = [0.5 0.1; 0.2 0.3]").replace('~', '\n')))
        .compile();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      value = {
        "@@; dt = 0.01; N = 10/dt;|N = 10/dt",
        "@@; Ts = 2; wn = 4/(0.6*Ts);|wn = 4/(0.6*Ts)",
        "Ts = 2; a = 1/Ts; A = [a 0.1; 0.2 0.3];|divides by it",
        "@@; Ts = 0.1; K = lqr(A, B, Q, 1);|lqr(A",
        "% continuous-time plant~@@; Ts = 0.1;|continuous time",
        "@@; Ts = 0.1; sys = ss(A - B*K, B, C, 0);|makes a model from A",
        "@@;~h = 0.1; % sampling period|sampling period",
        "% x(k+1) = A x(k) + B u(k)~@@;|x(k+1)",
        "% Discrete state-space model~@@;|Discrete",
        "@@; Ts_ms = 10;|Ts_ms",
        "@@; is_discrete = 1;|is_discrete",
        "Ad = [0.5 0.1; 0.2 0.3];|named Ad",
        "@@; sys = LTISystem('A', A, 'Ts', 0.1);|LTISystem",
        "@@; [Ac, Bc] = d2c(A, B, 0.1);|d2c",
        "@@; cfg.control.Ts = 0.1;|cfg.control.Ts",
        "model.@@; model.options.Ts = 0.1;|model.options.Ts",
        "@@; Ts = [0 0.1];|index",
        "@@;~E = [-1 0; 0 -1]; % disturbance matrix|disturbance",
        "% xdot = A x + B u + E d~@@; E = [-1 0; 0 -1];|E d",
        "@@; M = [1 0; 0 -1]; eig(A, M)|eig(A, M)"
      })
  void aSignEitherWayIsQuotedInARefusal(String script, String sign) {
    assertThatThrownBy(() -> read(script)).hasMessageContainingAll("in doubt", sign);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      value = {
        "function sys = model()~n = 2;~x0 = {1, 2};~@@;~Ts = 0.5; % stop time~sys = ss(A, B, C, D,"
            + " Ts);~end|0",
        "@@; E = real(eig(A));|0",
        "@@; E = roots(poly(A));|0",
        "@@; discrete = 0;|0",
        "% simulate with dt = 0.01~@@;|0",
        "clearvars -except data~@@;~sisotool|0",
        "@@; T_sampling = 0.1;|0.1",
        "Ts = 0.1; a = 5*Ts; N = 10/Ts; A = [a 0.1; 0.2 0.3];|0.1",
        "@@; E = 2*eye(2); A = [1 0.2; 0.4 0.6];|0",
        "E = -eye(2); A = -[0.5 0.1; 0.2 0.3];|0"
      })
  void anOrdinaryScriptIsRead(String script, double period) throws IOException {
    Model model = read(script);

    assertThat(model.period()).isEqualTo(period);
    assertThat(model.system().stateMatrix(1).data).containsExactly(0.5, 0.1, 0.2, 0.3);
  }
}
