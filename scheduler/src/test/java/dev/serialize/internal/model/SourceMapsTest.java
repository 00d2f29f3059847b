package dev.serialize.internal.model;

import static org.junit.jupiter.api.Assertions.assertEquals;

import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SourceMapsTest {
  private static final String TYPE = "com.bank.Account";

  @BeforeAll
  static void addMaps() {
    SourceMaps.add(
        TYPE,
        """
        SMAP
        Bank.kt
        Kotlin
        *S Kotlin
        *F
        + 1 Bank.kt
        com/bank/Account
        + 2 Mutex.kt
        kotlinx/coroutines/sync/MutexKt
        + 3 Audit.kt
        com/bank/log/AuditKt
        + 4 fake.kt
        kotlin/jvm/internal/FakeKt
        *L
        1#1,30:1
        116#2,8:31
        70#3,2:39
        1#4:41
        *S KotlinDebug
        *F
        + 1 Bank.kt
        com/bank/Account
        *L
        15#1:31,8
        20#1:39,2
        *E
        """);
    SourceMaps.add("Broken", "SMAP\nBank.kt\nKotlin\n*S Kotlin\n*L\n99999999999#7:31\n5#7,2:31,0");
  }

  @ParameterizedTest
  @CsvSource({
    "30, Bank.kt:30",
    "31, Bank.kt:15",
    "38, Bank.kt:15",
    "39, Audit.kt:70",
    "40, Audit.kt:71",
    "41, Bank.kt",
    "-1, Bank.kt"
  })
  void aLibrarysCodeIsAtItsCallAndTheProjectsWhereItIsWritten(int compiled, String shown) {
    assertEquals(shown, new Site(TYPE, "Bank.kt", compiled, "", 0, true).toString());
  }

  @Test
  void aMapThatDoesNotFitChangesNothing() {
    assertEquals("Bank.kt:31", SourceMaps.lineOf("Broken", "Bank.kt", 31).toString());
    assertEquals("Audit.kt:31", SourceMaps.lineOf(TYPE, "Audit.kt", 31).toString());
  }

  @Test
  void causesAndSuppressedExceptionsAreMappedEvenInACycle() {
    Throwable outer = thrownAt(31);
    Throwable cause = thrownAt(39);
    Throwable suppressed = thrownAt(38);
    outer.initCause(cause);
    cause.initCause(outer);
    cause.addSuppressed(suppressed);
    Frames.mapLines(outer);
    assertEquals(TYPE + ".pay(Bank.kt:15)", outer.getStackTrace()[0].toString());
    assertEquals(TYPE + ".pay(Audit.kt:70)", cause.getStackTrace()[0].toString());
    assertEquals(TYPE + ".pay(Bank.kt:15)", suppressed.getStackTrace()[0].toString());
  }

  private static Throwable thrownAt(int line) {
    Throwable thrown = new IllegalStateException();
    thrown.setStackTrace(
        new StackTraceElement[] {new StackTraceElement(TYPE, "pay", "Bank.kt", line)});
    return thrown;
  }
}
