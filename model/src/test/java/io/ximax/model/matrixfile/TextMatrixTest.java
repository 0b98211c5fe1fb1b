package io.ximax.model.matrixfile;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.params.provider.Arguments.arguments;

import io.ximax.model.InputException;
import io.ximax.model.Note;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.ejml.data.DMatrixRMaj;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Delimited text and Matrix Market, as programs and people save them. */
class TextMatrixTest {
  private static final double[] EXPECTED = {-1.5, 0.25, 1000, 0, -2, 0.125};

  @TempDir private Path folder;

  private DMatrixRMaj read(String text, String encoding) throws IOException {
    return MatrixFiles.read(
            Files.write(folder.resolve("a.txt"), text.getBytes(encoding)), Selection.of("A"))
        .values()
        .toDense();
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "-1.5,0.25,1000\n0,-2,0.125\n",
        "\uFEFF-1.5, 0.25, 1000,\r\n\r\n0, -2, 0.125,\r\n,,,\r\n",
        "-1,5;0,25;1000\n0;-2;0,125",
        "sep=;\n-1.5;0.25;1000\n0;-2;0.125",
        "-1,5\t0,25\t1000\r0\t-2\t0,125",
        "-1,5 0,25 1000\n0 -2 0,125",
        "\"-1,5\",\"0,25\",\"1000\"\n\"0\",\"-2\",\"0,125\"",
        "  -1.5000000e+00   2.5000000e-01   1.0000000e+03\n"
            + "   0.0000000e+00  -2.0000000e+00   1.2500000e-01\n",
        "# from numpy\n-1.500000000000000000e+00 2.500000000000000000e-01 1.0e+03\n0.0 -2.0 0.125",
        "−1.5 \t2.5D-01\t 1.0D+03\n0\t−2\t.125",
        "State matrix; run 3, of 2026\n\n,x 1,x 2,x 3\nrow 1,-1.5,0.25,1000\nrow 2,0,-2,0.125",
        "Exported,2026\na,b,c\n-1.5,0.25,1000\n0,-2,0.125",
        "Matrix with 3 columns and 2 rows\n  a b c\nu -1.5 0.25 1000\nv 0 -2 0.125",
        ",0,1,2\n0,-1.5,0.25,1000\n1,0,-2,0.125",
        "\"V1\" \"V2\" \"V3\"\n\"1\" -1.5 0.25 1000\n\"2\" 0 -2 0.125",
        ",-1.5,0.25,1000\n,0,-2,0.125",
        "state,x,v,w\n,(m),(m/s),[rad]\nx,-1.5,0.25,1000\nv,0,-2,0.125",
        "%%MatrixMarket matrix coordinate real general\n"
            + "% note\n"
            + "2 3 6\n"
            + "1 1 -1.5\n"
            + "1 2 0.25\n"
            + "1 3 1e3\n\n"
            + "2 2 -1\n"
            + "2 2 -1\n"
            + "2 3 0.125",
        "[-1.5 0.25 1e3; 0 -2 1/8]",
        "% plant\n"
            + "clear; clc\n"
            + "k = 2; name = 'a; b%';\n"
            + "%{\n"
            + "A = [0];\n"
            + "%}\n"
            + "A = [-1.5, 0.25 ... more\n"
            + " 1000  % first\n"
            + " 0 -k 0.25 - 1/8];\n"
            + "sys = ss(A, 1, 1, 0);",
        "A = [1];\nA = -[1.5 0; -0.25 2; -1000 -0.125]';",
        ">> A\n\n"
            + "A =\n\n"
            + "   1.0e+03 *\n\n"
            + "  Columns 1 through 2\n\n"
            + "   -0.0015    0.00025\n"
            + "    0   -0.0020\n\n"
            + "  Column 3\n\n"
            + "    1.0000\n"
            + "    0.000125\n\n"
            + ">> ",
        "[[-1.500e+00  2.500e-01\n   1.000e+03]\n [ 0.000e+00 -2.000e+00\n   1.250e-01]]\n",
        ">>> A\narray([[-1.5  ,  0.25 , 1000. ],\n       [ 0.   , -2.   ,  0.125]], dtype=float32)",
        "[\n  [\n    -1.5,\n    0.25,\n    1000\n  ],\n  [0, -2, 0.125]\n]",
        "[[np.float64(-1.5), 0.25, 1000], [0, -2, 0.125]]",
        "import numpy as np\nA = np.array([[-1.5, .25, 1e3], [0, -2, .125],])  # plant\nB = [[1]]",
        ",a,b,c,Remarks\nu,-1.5,0.25,1000,\"level; in m\"\nv,0,-2,0.125,",
        "a,b,c,,note\n-1.5,0.25,1000,,first; of two\n0,-2,0.125,,second",
        "a;b;c;state\n-1,5;0,25;1000;u\n0;-2;0,125;v",
        "x = [p q r]\n-1.5,0.25,1000\n0,-2,0.125",
        "%%matrixmarket MATRIX Array Real General\r\n"
            + "2 3\r\n"
            + "-1.5\r\n"
            + "0\r\n"
            + "0.25\r\n"
            + "-2\r\n"
            + "1000\r\n"
            + "0.125\r\n"
      })
  void readsLikeTheCleanFile(String text) throws IOException {
    for (String encoding : List.of("UTF-8", "UTF-16")) {
      DMatrixRMaj matrix = read(text, encoding);

      assertThat(matrix.numRows).isEqualTo(2);
      assertThat(matrix.data).containsExactly(EXPECTED);
    }
  }

  @Test
  void labelsMayBeInTheWindowsCodePage() throws IOException {
    assertThat(read("Zustände\nµ;-1,5;0,25;1000\né;0;–2;0,125", "windows-1252").data)
        .containsExactly(EXPECTED);
  }

  @Test
  void whatNumpyRoundedGetsANote() throws IOException {
    Path printed = Files.writeString(folder.resolve("a.txt"), "[[0.33333333 1.        ]]");
    Path json = Files.writeString(folder.resolve("a.json"), "[[0.33333333, 1.0]]");

    assertThat(MatrixFiles.read(printed, Selection.of("K")).notes())
        .extracting(Note::code)
        .containsExactly(Note.Code.ROUNDED_INPUT);
    assertThat(MatrixFiles.read(json, Selection.of("K")).notes()).isEmpty();
  }

  @Test
  void symmetricStorageIsMirrored() throws IOException {
    assertThat(
            read("%%MatrixMarket matrix coordinate integer symmetric\n2 2 2\n1 1 4\n2 1 3", "UTF-8")
                .data)
        .containsExactly(4, 3, 3, 0);
    assertThat(read("%%MatrixMarket matrix array real symmetric\n2 2\n1\n2\n3", "UTF-8").data)
        .containsExactly(1, 2, 2, 3);
    assertThat(read("%%MatrixMarket matrix array real skew-symmetric\n2 2\n5", "UTF-8").data)
        .containsExactly(0, -5, 5, 0);
  }

  static Stream<Arguments> refusals() {
    String coordinate = "%%MatrixMarket matrix coordinate real ";
    return Stream.of(
        arguments("1,2,3\n4,,6\n7,8,9", "line 2: row 2, column 2 is empty"),
        arguments("1,2,3\n4,5,\n7,8,9", "row 2, column 3 is empty"),
        arguments(",2,3\n4,5,6\n7,8,9", "row 1, column 1 is empty"),
        arguments("1\t\t3\n4\t5\t6", "row 1, column 2 is empty"),
        arguments("1,2\n3,4,5\n6,7", "row 2, column 3 lies beyond"),
        arguments("NaN,NaN\n3,4", "row 1, column 1 is 'NaN'"),
        arguments("#DIV/0!,2\n3,4", "row 1, column 1 is '#DIV/0!'"),
        arguments("oops,2\n3,4", "row 1, column 1 is 'oops'"),
        arguments("a,b\n1,2\n3,4+2i", "line 3: row 2, column 2 is '4+2i'"),
        arguments("1;2\n1.234,5;4", "row 2, column 1 is '1.234,5'"),
        arguments("1\u00A0234,5;2\n3;4", "row 1, column 1"),
        arguments("1,5;2.500\n3;4", "use one decimal mark"),
        arguments("1,\"1,234\"\n3,4", "row 1, column 2 is '1,234', which is ambiguous"),
        arguments("1;1.234\n3;4", "row 1, column 2 is '1.234', which is ambiguous"),
        arguments(coordinate + "skew-symmetric\n2 2 1\n1 1 1", "0 on its diagonal"),
        arguments("A = [1 2; 3 4];\nA(1,2) = 0;", "line 2: 'A(1,2) = 0' is not a plain assignment"),
        arguments("A = [1 2; 3 4];\nif true\nA = [1];\nend\nB = [1];", "'if true' is not a plain"),
        arguments("A = [1 2\n3];", "row 2 has 1 entries"),
        arguments("k = 2; k = rand(1); A = [k];", "unknown name 'k'"),
        arguments("A = [2^3^2];", "power of a power"),
        arguments("A = 1 + 2*[1 2];", "one pair of brackets"),
        arguments("A = 1 - 2*[1 2];", "factor before the brackets"),
        arguments("A = [1 2] * [3; 4];", "one pair of brackets"),
        arguments("Columns 1 through 2\n1 2\nColumn 4\n3", "columns 3 to 3 should follow"),
        arguments("P =\n1 2\nQ =\n3 4", "no single matrix"),
        arguments("[[-1. nan]\n [0.2 -1.]]", "row 1, column 2 is 'nan'"),
        arguments("[[1, null], [3, 4]]", "row 1, column 2 is 'null'"),
        arguments("[[1, 2], [3]]", "row 2 has 1 entries"),
        arguments("[[1, , 2]]", "one list of rows"),
        arguments("[[1, 2], [3, 4]", "one list of rows"),
        arguments("[[[1, 2], [3, 4]]]", "one list of rows"),
        arguments("[[1 2 ... 8 9]\n ...\n [1 2 ... 8 9]]", "NumPy has left out entries"),
        arguments("array([[1, 2], [3, 4]]).T", "one list of rows"),
        arguments("A = np.array([[1, 2], [3, 4]])\nA[0, 1] = 5", "line 2: 'A[0, 1] = 5'"),
        arguments("[[1 2]\n [3 4]]\n5 6", "line 3: '5 6'"),
        arguments("[[1 2]\n [3 4]]\n[[5 6]\n [7 8]]", "no single matrix"),
        arguments("0,1\n-1.0,0.1\n0.2,-2.0", "like a header row"),
        arguments("0,-1.0,0.1\n1,0.2,-2.0", "like an index column"),
        arguments("1,2,p\n3,4,q", "column 3 holds text such as 'p'"),
        arguments("p,q,r\n1,2,k\n3,4,m", "column 3 ('r') holds text"),
        arguments("p 1 2 to be checked\nq 3 4", "line 1: column 4 holds text such as 'to'"),
        arguments("p,1,2,checked\nq,3,4\nr,5,6", "line 1: column 4 holds text"),
        arguments("just words", "no row of numbers"),
        arguments(coordinate + "general\n2 2 2\n1 1 1", "ends before entry 2 of 2"),
        arguments(coordinate + "general\n2 2 1\n1 1 1\n2 2 1", "more entries"),
        arguments(
            coordinate + "general\n2 2 1\n3 1 1",
            "line 3: the row must be a whole number from 1 to 2"),
        arguments(coordinate + "general\n2 2 1\n1 2 x", "row 1, column 2 must be a finite number"),
        arguments(coordinate + "general\n2000000000 2 1", "above the limit of 100000"),
        arguments(coordinate + "symmetric\n2 2 2\n2 1 1\n1 2 1", "lists one triangle"),
        arguments("%%MatrixMarket matrix coordinate complex general\n1 1 1\n1 1 1 1", "complex"));
  }

  @ParameterizedTest(name = "{1}")
  @MethodSource("refusals")
  void doubtIsRefusedWithItsCell(String text, String message) {
    assertThatThrownBy(() -> read(text, "UTF-8"))
        .isInstanceOf(InputException.class)
        .hasMessageContaining(message);
  }
}
