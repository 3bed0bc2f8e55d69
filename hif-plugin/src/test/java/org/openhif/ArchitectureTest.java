package org.openhif;

import com.powsybl.commons.PowsyblException;
import com.tngtech.archunit.base.DescribedPredicate;
import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.domain.JavaMember;
import com.tngtech.archunit.core.domain.JavaModifier;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import org.junit.jupiter.api.Test;

import java.util.List;
import java.util.Set;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.classes;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static org.assertj.core.api.Assertions.assertThat;

class ArchitectureTest {
    private static final List<String> LAYERS = List.of("model", "math", "grid", "metering", "estimation", "diagnosis",
            "monitoring", "planning", "simulation", "iidm", "io", "report", "api", "tools", "groovy");
    private static final Set<String> SUPPORTED = Set.of("org.openhif.model", "org.openhif.api",
            "org.openhif.iidm.extensions");
    private static final JavaClasses PLUGIN = new ClassFileImporter()
            .withImportOption(ImportOption.Predefined.DO_NOT_INCLUDE_TESTS).importPackages("org.openhif");

    private static String[] packages(List<String> layers) {
        return layers.stream().map(layer -> "org.openhif." + layer + "..").toArray(String[]::new);
    }

    @Test
    void everyClassIsInALayer() {
        classes().should().resideInAnyPackage(packages(LAYERS)).check(PLUGIN);
    }

    @Test
    void aLayerUsesOnlyThoseBeforeIt() {
        for (int i = 1; i < LAYERS.size(); i++) {
            noClasses().that().resideInAnyPackage(packages(LAYERS.subList(0, i))).should().dependOnClassesThat()
                    .resideInAnyPackage(packages(LAYERS.subList(i, LAYERS.size()))).check(PLUGIN);
        }
    }

    @Test
    void theNumericsKnowNothingOfPowsyblButItsException() {
        noClasses().that().resideInAnyPackage(packages(LAYERS.subList(0, LAYERS.indexOf("iidm"))))
                .should().dependOnClassesThat(JavaClass.Predicates.resideInAPackage("com.powsybl..")
                        .and(DescribedPredicate.not(JavaClass.Predicates.equivalentTo(PowsyblException.class))))
                .check(PLUGIN);
    }

    @Test
    void onlyTheBindingsNeedGroovy() {
        noClasses().that().resideOutsideOfPackage("org.openhif.groovy").should().dependOnClassesThat()
                .resideInAnyPackage("groovy..", "org.codehaus.groovy..", "com.powsybl.scripting..").check(PLUGIN);
    }

    @Test
    void nothingLinksToClassesThatLaterPowsyblVersionsRename() {
        noClasses().should().dependOnClassesThat().haveNameMatching("com\\.powsybl\\..*(DanglingLine|LimitViolation).*")
                .check(PLUGIN);
    }

    @Test
    void supportedSignaturesExposeNoInnerType() {
        List<JavaMember> supported = PLUGIN.stream()
                .filter(type -> SUPPORTED.contains(type.getPackageName()) && isVisible(type.getModifiers()))
                .flatMap(type -> type.getMembers().stream()).filter(member -> isVisible(member.getModifiers()))
                .toList();

        assertThat(supported).isNotEmpty()
                .filteredOn(member -> member.getAllInvolvedRawTypes().stream().anyMatch(ArchitectureTest::isInner))
                .isEmpty();
    }

    private static boolean isVisible(Set<JavaModifier> modifiers) {
        return modifiers.contains(JavaModifier.PUBLIC) || modifiers.contains(JavaModifier.PROTECTED);
    }

    private static boolean isInner(JavaClass type) {
        return type.getPackageName().startsWith("org.openhif") && !SUPPORTED.contains(type.getPackageName());
    }
}
