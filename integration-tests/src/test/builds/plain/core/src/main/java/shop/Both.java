package shop;

public final class Both {
  public static void run(Runnable work) throws InterruptedException {
    Thread other = new Thread(work);
    other.start();
    work.run();
    other.join();
  }
}
