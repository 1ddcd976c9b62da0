"""The operating system: the user's folders, mapped files, threads and forks."""
