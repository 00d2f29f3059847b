import kotlinx.coroutines.*
import kotlinx.coroutines.sync.*
import org.junit.jupiter.api.Test

class Account(var balance: Int) {
    private val mutex = Mutex()

    suspend fun pay(other: Account) = mutex.withLock {
        other.mutex.withLock { balance--; other.balance++ }
    }
}

class TransferTest {
    @Test
    fun bothWays(): Unit = runBlocking {
        val (a, b) = Account(1) to Account(2)
        launch(Dispatchers.Default + CoroutineName("ab")) { a.pay(b) }
        launch(Dispatchers.Default + CoroutineName("ba")) { b.pay(a) }
    }
}
