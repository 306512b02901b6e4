/* SPDX-License-Identifier: MIT */
#pragma once

const char *ledsign_version(void);
