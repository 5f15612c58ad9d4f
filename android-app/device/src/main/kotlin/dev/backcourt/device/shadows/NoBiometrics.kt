package dev.backcourt.device.shadows

import android.hardware.biometrics.BiometricManager
import org.robolectric.annotation.Implementation
import org.robolectric.annotation.Implements

/** The device has no sensor, so the app and the Keystore both learn that no key can be bound to a fingerprint. */
@Implements(BiometricManager::class)
class NoBiometrics {
    @Implementation
    fun canAuthenticate(userId: Int, authenticators: Int): Int = BiometricManager.BIOMETRIC_ERROR_NO_HARDWARE

    @Implementation
    fun getAuthenticatorIds(userId: Int) = LongArray(0)
}
