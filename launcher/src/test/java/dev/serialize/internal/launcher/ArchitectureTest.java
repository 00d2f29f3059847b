package dev.serialize.internal.launcher;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.classes;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.Architectures.layeredArchitecture;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;

import com.tngtech.archunit.base.DescribedPredicate;
import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import com.tngtech.archunit.library.Architectures.LayeredArchitecture;
import java.util.List;
import org.junit.jupiter.api.Test;

/** The rules of docs/architecture.md. This module is the one that sees all the others. */
class ArchitectureTest {
  private static final JavaClasses PRODUCT =
      new ClassFileImporter()
          .withImportOption(new ImportOption.DoNotIncludeTests())
          .importPackages("dev.serialize");

  /** Each uses only those before it. */
  private static final List<String> MODULES =
      List.of(
          "scheduler",
          "report",
          "agent",
          "testkit",
          "maven-plugin",
          "simulation",
          "components",
          "launcher");

  private static DescribedPredicate<JavaClass> inModule(String module) {
    return DescribedPredicate.describe(
        "in " + module,
        type ->
            type.getSource()
                .filter(source -> source.getUri().toString().contains("/" + module + "/target/"))
                .isPresent());
  }

  @Test
  void noPackagesUseEachOther() {
    slices().matching("dev.serialize.(**)").should().beFreeOfCycles().check(PRODUCT);
  }

  @Test
  void modulesDependOneWay() {
    LayeredArchitecture layers = layeredArchitecture().consideringOnlyDependenciesInLayers();
    for (String module : MODULES) {
      layers = layers.layer(module).definedBy(inModule(module));
    }
    layers = layers.whereLayer(MODULES.get(0)).mayNotAccessAnyLayer();
    for (int i = 1; i < MODULES.size(); i++) {
      layers =
          layers
              .whereLayer(MODULES.get(i))
              .mayOnlyAccessLayers(MODULES.subList(0, i).toArray(new String[0]));
    }
    layers.ensureAllClassesAreContainedInArchitecture().check(PRODUCT);
  }

  @Test
  void theSchedulerKnowsNoBytecodeAndNoJson() {
    noClasses()
        .that(inModule("scheduler"))
        .should()
        .dependOnClassesThat()
        .resideInAnyPackage("org.objectweb..", "com.google..")
        .check(PRODUCT);
  }

  @Test
  void theBridgeUsesOnlyTheJdk() {
    classes()
        .that()
        .resideInAPackage("..bridge")
        .should()
        .onlyDependOnClassesThat()
        .resideInAnyPackage("..bridge", "java..", "jdk..", "org.jspecify..")
        .check(PRODUCT);
  }

  @Test
  void allButThePublicPackagesIsInternal() {
    classes()
        .should()
        .resideInAnyPackage(
            "dev.serialize.api",
            "dev.serialize.api.sim",
            "dev.serialize.junit",
            "dev.serialize.internal..")
        .check(PRODUCT);
  }
}
