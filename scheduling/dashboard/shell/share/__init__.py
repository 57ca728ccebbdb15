"""The Share menu. A model whose files hold more than its results has a module here."""
