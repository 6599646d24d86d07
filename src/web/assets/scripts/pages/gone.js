// In place of a printer that does not exist, those that do.
import "./home.js";
