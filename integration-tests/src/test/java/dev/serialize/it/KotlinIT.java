package dev.serialize.it;

import static org.junit.jupiter.api.Assertions.assertEquals;

import org.junit.jupiter.api.Test;

/** Tests that use Kotlin's coroutines. Whole programs are known answers. */
class KotlinIT {
  @Test
  void onlyADispatcherOfTheTestsOwnIsLeftBehind() {
    Frameworks tests = new Frameworks(Shell.on(Jdk.BUILDING));
    Frameworks.assertEndAsNamed(2, tests.run("serialize.runs=10", "CoroutineCases:Shared"));
    assertEquals("[]", String.valueOf(tests.test("usesTheDispatcherAndItsTimer").get("warnings")));
    tests.assertHas("leavesItsOwnDispatcherOpen", "warnings", "the test left a thread behind");
  }
}
