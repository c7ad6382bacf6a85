PROVIDE(Spare = DefaultHandler);
