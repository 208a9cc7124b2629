"""The wind atlas method: from a station's wind to the wind at another place and height."""
