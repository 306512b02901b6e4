ledsignd(1)

# NAME

ledsignd - turn LED driver chips into a network display

# SYNOPSIS

*ledsignd* *--config* _file_ [*--simulate*] [*--state-dir* _dir_] [*--listen* _addr_:_port_]

*ledsignd* *--demo* [*--listen* _addr_:_port_]

*ledsignd* *--check* *--config* _file_

*ledsignd* *--blank* *--config* _file_

*ledsignd* *--schema* | *--help* | *--version*

# DESCRIPTION

*ledsignd* drives chains of MY9268, MAX6978 (and its siblings), MAX6964 and
MAX6965 chips through GPIO, SPI and I2C. It takes frames from E1.31 (sACN),
Art-Net, DDP and HTTP, draws text and images, and serves a web page for setting
up and watching the sign. It stays in the foreground and logs to standard error.

# OPTIONS

*--config* _file_
	The sign's configuration; see *ledsignd.conf*(5). Changes made in the
	browser or through the API are saved to it.

*--simulate*
	Drive chip models in place of every bus. No device is opened.

*--state-dir* _dir_
	Keep the message, the brightness and the tokens here. The default is
	*$STATE_DIRECTORY*; with neither, nothing is kept.

*--listen* _addr_:_port_
	Serve the web page and the API here, whatever the file says. Write an IPv6
	address in brackets. Port 0 takes a free port.

*--demo*
	Run a built-in simulated sign. Every protocol stays on loopback unless
	*--listen* names another address.

*--check*
	Validate the configuration without opening a device, and report sizes,
	universes, frame rates, current, heat and warnings.

*--blank*
	Turn every output off and exit.

*--schema*
	Print the JSON Schema of the configuration, which describes every key.

*--help*, *--version*
	Print the usage or the version.

# SIGNALS

*SIGHUP*
	Read the configuration again. If it is wrong or cannot start, the old one
	runs on.

*SIGTERM*, *SIGINT*
	Turn every output off and exit.

# EXIT STATUS

*0*
	Success.

*1*
	The sign could not start, or a chain could not be blanked.

*2*
	The command line or the configuration is wrong. Standard error names the
	file, the place, the fault and the remedy.

# FILES

_file_.last-good
	The last configuration that ran, used if _file_ is found cut short.

_dir_/state.json
	The message and the brightness of each display.

_dir_/token
	What a client on another machine sends as *Authorization: Bearer*.

# EXAMPLES

Try a configuration with no hardware, at http://127.0.0.1:8080/:

```
ledsignd --check --config sign.json
ledsignd --simulate --config sign.json
```

# SEE ALSO

*ledsignd.conf*(5), and the manual in _/usr/share/doc/ledsignd_.
