"""The launcher: `streamlit run app.py`."""

import streamlit as st

from lionviz.ui.server.app import SHELL, configure, middleware, routes

configure()
app = st.App(SHELL, routes=routes(), middleware=middleware())
