import org.junit.jupiter.api.Test;

class ExitCases {
  static class Early {
    volatile boolean isSet;

    @Test
    void failsIfItExitsInOneOrder() throws InterruptedException {
      Thread other = new Thread(() -> isSet = true);
      other.start();
      if (isSet) {
        System.exit(0);
      }
      other.join();
    }
  }
}
