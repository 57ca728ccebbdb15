"""Charts of the outbound models. Their Gantt charts are made of the rows in `rows` and `journeys`."""
