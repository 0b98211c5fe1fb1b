package io.ximax.studies;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.classes;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.domain.JavaModifier;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import com.tngtech.archunit.library.GeneralCodingRules;
import io.ximax.Internal;
import io.ximax.model.Note;
import io.ximax.model.criteria.Certifier;
import io.ximax.model.criteria.ExactMargin;
import io.ximax.model.criteria.Margin;
import java.io.IOException;
import java.io.ObjectInputStream;
import java.io.ObjectOutputStream;
import java.nio.file.Files;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** Imports run one way, and the library's interface is what the manual lists. */
class ArchitectureTest {
  private static final JavaClasses PRODUCT =
      new ClassFileImporter()
          .withImportOption(new ImportOption.DoNotIncludeTests())
          .importPackages("io.ximax");

  @Test
  void modulesAndPackagesFormNoCycle() {
    noClasses()
        .that()
        .resideInAPackage("io.ximax.model..")
        .should()
        .dependOnClassesThat()
        .resideInAnyPackage("io.ximax.search..", "io.ximax.studies..")
        .check(PRODUCT);
    noClasses()
        .that()
        .resideInAPackage("io.ximax.search..")
        .should()
        .dependOnClassesThat()
        .resideInAPackage("io.ximax.studies..")
        .check(PRODUCT);
    slices().matching("io.ximax.(**)").should().beFreeOfCycles().check(PRODUCT);
  }

  @Test
  void whatAllModulesShareKnowsNoneOfThem() {
    noClasses()
        .that()
        .resideInAnyPackage(
            "io.ximax.graph", "io.ximax.sparse", "io.ximax.lmi", "io.ximax.work", "io.ximax.climb")
        .should()
        .dependOnClassesThat()
        .resideInAnyPackage("io.ximax.model..", "io.ximax.search..", "io.ximax.studies..")
        .check(PRODUCT);
    noClasses()
        .that()
        .resideInAPackage("io.ximax.graph")
        .should()
        .dependOnClassesThat()
        .resideInAnyPackage("io.ximax.sparse", "org.ejml..")
        .check(PRODUCT);
  }

  @Test
  void onlyDesignProblemsJoinSearchToModel() {
    noClasses()
        .that()
        .resideInAPackage("io.ximax.search..")
        .and()
        .resideOutsideOfPackage("..design..")
        .should()
        .dependOnClassesThat()
        .resideInAPackage("io.ximax.model..")
        .check(PRODUCT);
  }

  @Test
  void theVerifierSharesNoNumerics() {
    classes()
        .that()
        .resideInAPackage("..certificate..")
        .should()
        .onlyDependOnClassesThat()
        .resideInAnyPackage(
            "",
            "..certificate..",
            "io.ximax",
            "io.ximax.graph",
            "io.ximax.work",
            "io.ximax.model",
            "io.ximax.model.algebra",
            "io.ximax.model.declared",
            "io.ximax.model.document",
            "java..",
            "org.jspecify..",
            "com.fasterxml..")
        .check(PRODUCT);
  }

  @Test
  void exactArithmeticKnowsNoSystemAndNoFile() {
    noClasses()
        .that()
        .resideInAPackage("..certificate.exact")
        .should()
        .dependOnClassesThat()
        .resideInAnyPackage(
            "..certificate", "..certificate.subject", "..certificate.format", "com.fasterxml..")
        .check(PRODUCT);
  }

  @Test
  void theBatchRunnerKnowsNoKindOfProblem() {
    noClasses()
        .that()
        .resideInAnyPackage("..batch", "..study", "..results", "..report")
        .and()
        .doNotHaveSimpleName("Kinds")
        .should()
        .dependOnClassesThat()
        .resideInAnyPackage("..margin", "..tether", "..boom", "..criteria")
        .check(PRODUCT);
  }

  @Test
  void onlyTheAssessmentDecidesWhatIsCertified() {
    noClasses().should().callMethod(Margin.class, "nominalCertified").check(PRODUCT);
    noClasses()
        .that()
        .resideInAPackage("io.ximax.studies..")
        .should()
        .dependOnClassesThat()
        .belongToAnyOf(Certifier.class, ExactMargin.class)
        .check(PRODUCT);
  }

  @Test
  void studiesHoldNoNumerics() {
    noClasses()
        .that()
        .resideInAPackage("io.ximax.studies..")
        .should()
        .dependOnClassesThat()
        .resideInAnyPackage("..linalg", "..aggregate", "..lyapunov", "..lmi", "..sparse")
        .check(PRODUCT);
  }

  @Test
  void nothingIsReadByJsonPointer() {
    noClasses()
        .should()
        .callMethod(JsonNode.class, "at", String.class)
        .orShould()
        .callMethod(ObjectNode.class, "at", String.class)
        .check(PRODUCT);
  }

  @Test
  void everyNoteCodeIsInTheManual() throws IOException {
    assertThat(Files.readString(Ximax.ROOT.resolve("docs/cli.md")))
        .contains(Stream.of(Note.Code.values()).map(code -> "`" + code.label() + "`").toList());
  }

  @Test
  void librariesNeitherPrintNorExit() {
    noClasses()
        .that()
        .resideOutsideOfPackage("..cli")
        .should(GeneralCodingRules.ACCESS_STANDARD_STREAMS)
        .orShould()
        .callMethod(System.class, "exit", int.class)
        .check(PRODUCT);
  }

  @Test
  void nothingUsesJavaSerialization() {
    noClasses()
        .should()
        .dependOnClassesThat()
        .belongToAnyOf(ObjectInputStream.class, ObjectOutputStream.class)
        .check(PRODUCT);
  }

  @Test
  void everyPromisedTypeIsInTheManual() throws IOException {
    String manual = Files.readString(Ximax.ROOT.resolve("docs/library.md"));

    assertThat(
            PRODUCT.stream()
                .filter(ArchitectureTest::isPromised)
                .map(JavaClass::getSimpleName)
                .filter(name -> !manual.contains("`" + name + "`")))
        .isEmpty();
  }

  private static boolean isPromised(JavaClass type) {
    return type.isTopLevelClass()
        && type.getModifiers().contains(JavaModifier.PUBLIC)
        && !type.isAnnotatedWith(Internal.class)
        && !type.getPackage().isAnnotatedWith(Internal.class);
  }
}
