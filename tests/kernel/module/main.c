// SPDX-License-Identifier: MIT
/*
 * Recording GPIO, SPI, I2C and PWM controllers, for a test guest only. Each is a platform device,
 * so unbinding it in sysfs takes it away. The module is never unloaded.
 */
#include "ledrig.h"

static int power_cycle(const char *text, const struct kernel_param *parameter)
{
	lines_reset();
	expanders_reset();
	shifter_reset();
	return 0;
}
module_param_call(power_cycle, power_cycle, NULL, NULL, 0200);
MODULE_PARM_DESC(power_cycle, "Any write resets the lines and the chips");

static int __init add_devices(struct platform_driver *driver, int first, int last)
{
	int err = platform_driver_register(driver);

	for (int id = first; !err && id <= last; id++)
		err = PTR_ERR_OR_ZERO(
			platform_device_register_simple(driver->driver.name, id, NULL, 0));
	return err;
}

static int __init rig_init(void)
{
	int err = log_init();

	expanders_reset();
	if (!err)
		err = add_devices(&rig_gpio_driver, 0, GPIO_CHIPS - 1);
	if (!err)
		err = add_devices(&rig_spi_driver, 0, 0);
	if (!err)
		err = add_devices(&rig_i2c_driver, 1, 2);
	return err ? err : add_devices(&rig_pwm_driver, 0, 0);
}
module_init(rig_init);

MODULE_DESCRIPTION("Recording GPIO, SPI, I2C and PWM controllers for ledsignd's tests");
MODULE_LICENSE("Dual MIT/GPL");
