/** Two threads print, and either may be first. */
public class Greetings {
  static synchronized void say(String word) {
    System.out.print(word + " ");
  }

  public static void main(String[] args) throws InterruptedException {
    Thread other = new Thread(() -> say("world"));
    other.start();
    say("hello");
    other.join();
  }
}
