package dev.tipjar.agent;

import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;

/** The project's own classes in the agent's jar, for tests of their structure. */
public final class ProductClasses {
  public static final JavaClasses ALL =
      new ClassFileImporter()
          .withImportOption(new ImportOption.DoNotIncludeTests())
          .importPackages(
              "dev.tipjar.agent", "dev.tipjar.cache", "dev.tipjar.cli", "dev.tipjar.inference");

  private ProductClasses() {}
}
