"""Making the games of an audit."""
