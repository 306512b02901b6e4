ledsignd.conf(5)

# NAME

ledsignd.conf - the configuration of an LED sign

# DESCRIPTION

The file that *ledsignd*(1) is given with *--config* holds one JSON object, in
UTF-8 or UTF-16. Comments (// and /\* \*/) and trailing commas are allowed; a
save from the browser or the API drops them. An unknown key is an error.

This page has the main keys. *ledsignd --schema* prints all of them, each with
its meaning, range and default.

# TOP LEVEL

*version*
	Required: 1.

*name*
	What the web page and lighting consoles call the sign.

*chains*, *displays*
	Required: up to 16 of each, as below.

*http*
	*listen* (127.0.0.1:8080), *require_token* (remote, always or never), and
	*certificate_file* with *key_file* for HTTPS.

*sacn*, *artnet*, *ddp*
	Each protocol's *port*, *listen* address and *timeout_ms*, and sACN's
	multicast *interface*. A socket opens only if a display uses it.

*input*
	*allow* lists the addresses or ranges that may stream.

*output*
	The output thread's *realtime_priority*, *cpu* and *lock_memory*.

# CHAINS

A chain is a run of chips of one part on one bus.

*id*
	Letters, digits, hyphens and underscores.

*part*
	my9268; max6978 or a sibling, from max6968 to max6984; max6964 or max6965.

*chips*, *scan*
	The chips in one lane, and the rows that take turns on their outputs.

*bus*
	Its *type* is gpio, gpio-registers, spi or i2c, and its *device* a path or
	a GPIO chip's label. A line is an offset or a name.

	A MY9268 needs the lines *di* (a list, one for each lane), *dck*, *lat*,
	*gck* and *rows* (a list).

	A MAX6978 needs *din*, *clk* and *le*, and may have *oe* and *dout*. On SPI
	it needs *gpio_device* and *le*.

	A MAX6964 or MAX6965 needs *addresses*, out of "0x20", "0x24", "0x60" and
	"0x64".

*electrical*
	*resistor_ohm*, *supply_v*, *led_supply_v*, *led_forward_v*, *package* and
	*ambient_c*, for the check of current and heat.

# DISPLAYS

A display is a rectangle of pixels on the LEDs of one or more chains.

*id*, *width*, *height*, *chains*
	Required. A chain serves one display at most.

*color*
	mono (the default), rgb or rgbw.

*layout*
	How modules are wired and placed. Without it, the channels fill the
	chains' LEDs in order.

*gamma*, *brightness*
	By default 2.2 and 1.

*sacn*, *artnet*
	The first *universe*, the first slot in it (*start*) and the last slot used
	in each (*slots*).

*ddp*
	The *offset* of the first channel.

*on_loss*
	hold (the default), blank or message.

# EXAMPLE

```
{
  "version": 1,
  "chains": [
    { "id": "ticker", "part": "max6978", "chips": 4,
      "bus": { "type": "gpio", "device": "/dev/gpiochip0",
               "din": 5, "clk": 6, "le": 13, "oe": 19 } }
  ],
  "displays": [
    { "id": "main", "width": 8, "height": 4, "chains": ["ticker"],
      "sacn": { "universe": 1 } }
  ]
}
```

# FILES

_/usr/share/ledsignd/config.schema.json_
	The schema, for editors: name it in a top-level *$schema* key.

_/usr/share/ledsignd/examples_
	Complete configurations to start from.

# SEE ALSO

*ledsignd*(1), and _configuration.md_ in _/usr/share/doc/ledsignd_.
