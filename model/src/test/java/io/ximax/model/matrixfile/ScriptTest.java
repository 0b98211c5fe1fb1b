package io.ximax.model.matrixfile;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.ximax.model.InputException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** A script gives the A that MATLAB would have at its end, or none. In these, ~ ends a line. */
class ScriptTest {
  @TempDir private Path folder;

  private double[] read(String script) throws IOException {
    Path file = folder.resolve("plant.m");
    Files.writeString(file, script.replace("@@", "A = [-1 0; 0 -2]").replace('~', '\n'));
    return MatrixFiles.read(file, Selection.of("A")).values().toDense().data;
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "@@; disp('it''s done; A = 0'); figure; hold on; plot(eig(A), 'x')",
        "@@; B = A'; B(1, 2) = 3; [V, D] = eig(A); x = A \\ [1; 2]; A",
        "@@; for k = 1:3, x(k) = A(end, 1); end~if x(1) == 2 || x(2) >= 1, y = 1; else y = 2; end",
        "if true~A = 1;~else if false~A = 2;~end~end~@@",
        "load data~@@",
        "@@; S = load('data'); endTime = 3; clear S",
        "@@;~return~A = 0;",
        "@@;~function f()~A = 0;~if A, A = 1; end~end",
        "1;~function A = f()~A = 0;~endfunction~@@",
        "function A = plant(k)~@@;~function A = other()~A = 0;",
        "function A = plant()~@@; disp(1)~end~function A = other()~A = 0;~end",
        "M = [-1 0; 0 -2]; A = M; M(1) = 5;",
        "A = diag([-1 -2]);",
        "B = [1]; x = B '; @@; y = f(B ')",
        "@@; disp([x '; A = 0']); disp 'a; A = 0'",
        "v = [-1; -2]; I = eye(2); A = diag(v); huge = ones(1e5);",
        "B = zeros(2, 1); n = size(B, 1); A = [-size(B, 2) 0; 0 -n];",
        "p.k = 1; q = p; p.k = 7; A = [-q.k 0; 0 -2];",
        "p = struct('k', 1); p.other(2) = 3; A = [-p.k 0; 0 -2];",
        "p = load('data'); p.k = 1; A = [-p.k 0; 0 -2];",
        "sys = ss([-1 0; 0 -2], [0; 1], [1 0], 0);",
        "sys = struct('A', [-1 0; 0 -2], 'name', 'plant');"
      })
  void statementsThatCannotTouchAArePassed(String script) throws IOException {
    assertThat(read(script)).containsExactly(-1, 0, 0, -2);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      value = {
        "@@;~A = -A;|line 2: 'A = -A'",
        "@@; A = A';|A = A'",
        "@@; A (1, 2) = 5;|'A (1, 2) = 5'",
        "@@; A(A == 0) = 5;|'A(A == 0) = 5'",
        "@@; A *= -1;|'A *= -1'",
        "@@; A .*= -1;|'A .*= -1'",
        "@@; A := 1;|'A := 1'",
        "A matrix~[1]~E matrix~[2]|no single matrix",
        "@@; x = \"a\\\"\"; A = 1; y = \"b\"|in different places",
        "@@; A++;|'A++'",
        "@@; --A;|'--A'",
        "@@; A[1, 2] = 5;|'A[1, 2] = 5'",
        "@@; B = A = 3;|'B = A = 3'",
        "@@; [B, A] = deal(1, 2);|'[B, A] = deal(1, 2)'",
        "@@; for A = 1:2, end|'for A = 1:2'",
        "@@; if (x) A = 1; end|'if (x) A = 1'",
        "@@; if x, else A = 1; end|'if x'",
        "@@; try A = 1; end|'try A = 1'",
        "if x, return, end~@@|'if x'",
        "@@; load('other.mat')|load('other.mat')",
        "@@; if x, load other; end|'load other'",
        "@@; tweak|'tweak'",
        "@@; tweak()|'tweak()'",
        "@@; x = evalc('A = 1');|evalc('A = 1')",
        "@@; clear('A')|clear('A')",
        "@@; syms A|'syms A'",
        "global A; @@; tweak(1)|'tweak(1)'",
        "function A = f()~@@; g(1);~function g(x)~A = 0;~end~end|'g(1)'",
        "function A = f(k)~A = [k];|'function A = f(k)'",
        "k = 1; setup; A = [k];|'setup'",
        "setup; A = [k];|'setup'",
        "k = 1; k(2) = 2; A = [k];|'k(2) = 2'",
        "pi = rand; A = [pi];|'pi = rand'",
        "p.k = 1; p = f(p); A = [p.k];|'p = f(p)'",
        "p.k = 1; p.(name) = 2; A = [p.k];|'p.(name) = 2'",
        "p.k = 1; q.m = 2; p = q; A = [p.k];|unknown name",
        "k = 1; clear k; A = [k];|unknown name 'k'",
        "eye = 3; A = eye(1);|'A = eye(1)'",
        "A = eye(2, 2, 2);|'A = eye(2, 2, 2)'",
        "M = [1 2; 3 4]; A = diag(M);|'A = diag(M)'",
        "M = [1 2; 3 4]; A = size(M);|'A = size(M)'"
      })
  void statementThatMayTouchAIsQuoted(String script, String message) {
    assertThatThrownBy(() -> read(script))
        .isInstanceOf(InputException.class)
        .hasMessageContaining(message);
  }

  @Test
  void copyOfAStructReplacesItsFields() {
    assertThat(
            Fixtures.read(Fixtures.FOLDER.resolve("cases/stale-field.m"), "A", null)
                .values()
                .toDense()
                .data)
        .containsExactly(5, 0.1, 0.2, -3);
  }
}
