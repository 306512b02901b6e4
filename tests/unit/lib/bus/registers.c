// SPDX-License-Identifier: MIT
/* Opening the register bus, with plain files for the devices. */
#include "lib/bus/registers.h"

#include "lib/bus/registers-port.h"

#include <criterion/criterion.h>
#include <fcntl.h>
#include <ftw.h>
#include <stdio.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#define CPUFREQ "sys/devices/system/cpu/cpufreq/policy0/"

static char root[] = "/tmp/ledsign-registers-XXXXXX";
static unsigned int closed;
static struct bus *bus;
static struct error error;

static void make_root(void)
{
	cr_assert_not_null(mkdtemp(root));
	cr_assert_eq(chdir(root), 0);
}

static int remove_entry(const char *path, const struct stat *status, int type, struct FTW *walk)
{
	return remove(path);
}

static void remove_root(void)
{
	nftw(root, remove_entry, 8, FTW_DEPTH | FTW_PHYS);
}

TestSuite(registers, .init = make_root, .fini = remove_root);

/* Sparse, with the text at its start. */
static void make_file(const char *path, const char *text, size_t length, off_t size)
{
	char folder[128];
	int fd;

	for (const char *slash = strchr(path, '/'); slash; slash = strchr(slash + 1, '/')) {
		snprintf(folder, sizeof(folder), "%.*s", (int)(slash - path), path);
		mkdir(folder, 0700);
	}
	fd = open(path, O_WRONLY | O_CREAT | O_TRUNC, 0600);
	cr_assert_eq(write(fd, text, length), (ssize_t)length);
	cr_assert_eq(ftruncate(fd, MAX(size, (off_t)length)), 0);
	close(fd);
}

#define make_text(path, text) make_file(path, text, sizeof(text), 0)

static void count_close(struct bus *claimed)
{
	closed++;
}

static int open_line(const char *label, unsigned int offset)
{
	static const struct bus_ops ops = { .close = count_close };
	static struct bus claimed = { &ops };
	struct wiring wiring = { .clock_hz = 1000000 };

	wiring_add(&wiring, "clk", "bus.clk", PIN_OUTPUT, NULL, false);
	return registers_open_under(root, &wiring, &claimed, label, &offset, &bus, &error);
}

/* Raising line 9 writes its bit here. */
static void expect_set_register(const char *label, const char *path, off_t address)
{
	int fd = open(path, O_RDONLY);
	uint32_t value;

	closed = 0;
	cr_assert_eq(open_line(label, 9), 0, "%s", error.text);
	bus->ops->set(bus, 1);
	bus_close(bus);
	cr_assert_eq(closed, 1);
	cr_assert_eq(pread(fd, &value, sizeof(value), address), sizeof(value));
	cr_assert_eq(value, BIT(9));
	close(fd);
}

Test(registers, each_board_maps_its_own_device)
{
	make_file("dev/gpiomem", "", 0, 0x1000);
	make_file("dev/gpiomem0", "", 0, 0x30000);
	expect_set_register("pinctrl-bcm2711", "dev/gpiomem", 0x1c);
	expect_set_register("pinctrl-rp1", "dev/gpiomem0", 0x12000);
}

Test(registers, a_mainline_kernel_is_served_by_dev_mem)
{
	make_text("proc/device-tree/compatible", "raspberrypi,3-model-b\0brcm,bcm2837");
	cr_assert_eq(open_line("pinctrl-bcm2835", 9), -ENOENT);
	cr_assert(strstr(error.text, "iomem=relaxed"));
	make_file("dev/mem", "", 0, 0x3f201000);
	expect_set_register("pinctrl-bcm2835", "dev/mem", 0x3f20001c);
}

Test(registers, unknown_boards_and_distant_lines_are_refused)
{
	make_file("dev/mem", "", 0, 0x1000);
	make_text("proc/device-tree/compatible", "brcm,bcm28370");
	cr_assert_eq(open_line("gpio-rockchip", 9), -ENOTSUP);
	cr_assert(strstr(error.text, "gpio-rockchip"));
	cr_assert_eq(open_line("pinctrl-bcm2835", 9), -ENOENT);
	cr_assert(strstr(error.text, "cannot map /dev/gpiomem"));
	cr_assert_eq(open_line("pinctrl-rp1", 28), -EINVAL);
	cr_assert_eq(open_line("pinctrl-bcm2711", 32), -EINVAL);
	cr_assert_str_eq(error.place, "bus.clk");
	cr_assert_eq(closed, 0);
}

static uint64_t measure_padding(void)
{
	uint64_t spins;

	cr_assert_eq(open_line("pinctrl-bcm2711", 9), 0);
	spins = container_of(bus, struct port, bus)->spins_per_65536_ns;
	bus_close(bus);
	return spins;
}

Test(registers, a_cpu_below_its_greatest_speed_gets_more_padding)
{
	uint64_t at_full_speed;

	make_file("dev/gpiomem", "", 0, 0x1000);
	at_full_speed = measure_padding();
	/* Far enough apart that no load on this machine can blur them. */
	make_text(CPUFREQ "cpuinfo_max_freq", "1500000\n");
	make_text(CPUFREQ "scaling_cur_freq", "30000\n");
	cr_assert_gt(measure_padding(), 5 * at_full_speed);
}
