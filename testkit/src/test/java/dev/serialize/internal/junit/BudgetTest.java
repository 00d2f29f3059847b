package dev.serialize.internal.junit;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.serialize.internal.text.UsageException;
import java.util.List;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.Test;

class BudgetTest {
  @Test
  void onlyADurationIsValid() {
    assertTrue(Budget.isValid("90s"));
    assertFalse(Budget.isValid(""));
    assertFalse(Budget.isValid("soon"));
    assertThrows(UsageException.class, () -> Budget.check("soon"));
  }

  @Test
  void whatOneTestLeavesGoesToTheOthers() {
    Budget budget = new Budget("600m", List.of());
    budget.takers = 3;
    double hour = TimeUnit.HOURS.toNanos(1);
    assertEquals(10.0 / 3, budget.share(true) / hour, 0.1);
    assertEquals(10.0 / 2, budget.share(true) / hour, 0.1);
    assertEquals(10.0, budget.share(true) / hour, 0.1);
  }

  @Test
  void aSpentBudgetGivesNothing() {
    assertEquals(0, new Budget("0", List.of()).share(false));
  }
}
