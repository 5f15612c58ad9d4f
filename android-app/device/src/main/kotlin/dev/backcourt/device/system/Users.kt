package dev.backcourt.device.system

import android.os.Bundle
import android.os.IUserManager

/** The device has one user, who has unlocked it and is restricted in nothing. */
internal object Users : IUserManager.Default() {
    override fun isUserUnlocked(user: Int) = true

    override fun isUserUnlockingOrUnlocked(user: Int) = true

    override fun isUserRunning(user: Int) = true

    override fun getProfileType(user: Int) = ""

    override fun getProfileIds(user: Int, enabledOnly: Boolean) = intArrayOf(0)

    override fun getUserRestrictions(user: Int) = Bundle()

    override fun getApplicationRestrictions(packageName: String?) = Bundle()

    override fun getApplicationRestrictionsForUser(packageName: String?, user: Int) = Bundle()
}
