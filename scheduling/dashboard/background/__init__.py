"""Long work off the page's thread: the queue of jobs, the handle that pages hold, and its progress."""
