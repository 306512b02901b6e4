// SPDX-License-Identifier: MIT
#include "daemon/file.h"

#include <criterion/criterion.h>
#include <ftw.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/resource.h>
#include <sys/stat.h>
#include <unistd.h>

static char folder[] = "/tmp/ledsignd-file-XXXXXX";
static struct error error;

static void enter_folder(void)
{
	cr_assert(mkdtemp(folder) && chdir(folder) == 0);
}

static int remove_entry(const char *path, const struct stat *status, int type, struct FTW *walk)
{
	return remove(path);
}

static void remove_folder(void)
{
	nftw(folder, remove_entry, 4, FTW_DEPTH | FTW_PHYS);
}

TestSuite(file, .init = enter_folder, .fini = remove_folder);

static void put(const char *path, const char *text)
{
	cr_assert_eq(file_replace(path, text, strlen(text), 0640, &error), 0, "%s", error.text);
}

static void expect_content(const char *path, const char *text)
{
	char *data;
	size_t size;

	cr_assert_eq(file_read(path, strlen(text), &data, &size, &error), 0, "%s", error.text);
	cr_expect_eq(size, strlen(text));
	cr_expect_str_eq(data, text);
	free(data);
}

Test(file, reads_up_to_the_limit_and_names_what_it_cannot)
{
	char text[20000] = "", *data;
	size_t size;

	put("a", "");
	expect_content("a", "");
	put("a", memset(text, 'x', sizeof(text) - 1));
	expect_content("a", text);
	cr_expect_eq(file_read("a", strlen(text) - 1, &data, &size, &error), -EFBIG);
	cr_expect_str_eq(error.text, "a is too large; the limit is 19998 bytes");
	cr_expect_eq(file_read("b", 10, &data, &size, &error), -ENOENT);
	cr_expect_str_eq(error.text, "cannot read b: No such file or directory");
	cr_expect_eq(file_read(".", 10, &data, &size, &error), -EISDIR);
}

Test(file, replaces_the_target_of_a_link_with_the_exact_mode)
{
	struct stat status;

	umask(077);
	put("real", "old");
	cr_assert_eq(symlink("real", "link"), 0);
	put("link", "new");
	expect_content("real", "new");
	cr_expect(lstat("link", &status) == 0 && S_ISLNK(status.st_mode));
	cr_expect(stat("real", &status) == 0 && (status.st_mode & 0777) == 0640);
}

Test(file, clears_up_after_a_killed_save)
{
	put("a.saving", "half");
	put("a", "whole");
	expect_content("a", "whole");
	cr_expect_neq(access("a.saving", F_OK), 0);
}

Test(file, a_failed_write_leaves_the_old_content_and_nothing_else)
{
	struct rlimit usual;
	int code;

	put("a", "old");
	signal(SIGXFSZ, SIG_IGN);
	getrlimit(RLIMIT_FSIZE, &usual);
	setrlimit(RLIMIT_FSIZE, &(struct rlimit){ 4, usual.rlim_max });
	code = file_replace("a", "too long", 8, 0644, &error);
	setrlimit(RLIMIT_FSIZE, &usual);

	cr_expect_eq(code, -EFBIG);
	expect_content("a", "old");
	cr_expect_neq(access("a.saving", F_OK), 0);
}

Test(file, replaces_only_plain_files)
{
	struct stat status;

	cr_assert_eq(mkfifo("pipe", 0600), 0);
	cr_expect_eq(file_replace("pipe", "x", 1, 0644, &error), -ENOTSUP);
	cr_expect(stat("pipe", &status) == 0 && S_ISFIFO(status.st_mode));
}
